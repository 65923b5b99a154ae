// Supports and loads at the crossings, from their profiles on the corners of the elements.
#include "ops/immersed/lame.wgsl"

struct Corner {
  held: vec2f,
  swell: f32,
  share: f32, // of the load that it has
  load: f32, // its number
}

struct Load {
  force: vec2f,
  reach: f32, // the integral of its shares along the edge, or 0 if it acts inside the part
  greatestShare: f32,
}

struct Margin {
  cells: vec2i,
}

var<uniform> margin: Margin;
var<uniform> listed: vec4u; // the last is the number of crossings
var<storage, read> corners: array<Corner>;
var<storage, read_write> loads: array<Load>;
var<storage, read_write> innerForces: array<vec2f>;

// One of the four corners round a place on the grid, with its weight in `share`. Beyond the mesh that is 0.
fn cornerNear(place: vec2f, k: i32) -> Corner {
  let counts = grid.cells.xy - 2 * margin.cells + 1;
  let at = place + 0.5 - vec2f(margin.cells);
  let corner = vec2i(floor(at)) + vec2i(k % 2, k / 2);
  let weights = max(1 - abs(at - vec2f(corner)), vec2f(0)) * f32(all(vec2u(corner) < vec2u(counts)));
  let own = corners[dot(clamp(corner, vec2i(0), counts - 1), vec2i(1, counts.x))];
  let weight = weights.x * weights.y;
  return Corner(weight * own.held, weight * own.swell, weight * own.share, own.load);
}

fn placeOfCrossing(index: u32) -> vec2f {
  return vec2f(cellAt(crossings[index].edge / 2).xy) + crossings[index].place;
}

// A patch ends between crossings, so its traction is scaled until the total is exact.
fn weighLoad(load: u32) {
  var reach = 0.0;
  for (var index = 0u; index < listed.w; index++) {
    for (var k = 0; k < 4; k++) {
      let corner = cornerNear(placeOfCrossing(index), k);
      reach += select(0, corner.share * crossings[index].length, u32(corner.load) == load);
    }
  }
  loads[load].reach = select(0, reach, reach > 0.2 * loads[load].greatestShare);
}

fn poseCrossing(index: u32) {
  var total = Corner();
  var traction = vec2f(0);
  for (var k = 0; k < 4; k++) {
    let corner = cornerNear(placeOfCrossing(index), k);
    let load = loads[u32(corner.load)];
    total.held += corner.held;
    total.swell += corner.swell;
    traction += select(vec2f(0), corner.share * load.force / load.reach, load.reach > 0);
  }
  let shift = total.swell / max(max(total.held.x, total.held.y), 0.5) * crossings[index].normal;
  conditions[index] = Condition(vec2f(total.held > vec2f(0.6)), shift, traction);
}

fn poseCell(index: u32) {
  var total = vec2f(0);
  for (var k = 0; k < 4; k++) {
    let corner = cornerNear(vec2f(cellAt(index).xy), k);
    let load = loads[u32(corner.load)];
    total += select(corner.share * load.force, vec2f(0), load.reach > 0);
  }
  innerForces[index] = total;
}
