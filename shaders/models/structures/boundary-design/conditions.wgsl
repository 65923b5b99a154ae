// Sets the Dirichlet and Neumann conditions at the crossings, by bilinear interpolation from the corners of the elements.
#include "ops/immersed/lame.wgsl"

struct CornerCondition {
  fixed: vec2f, // This is 1 along each axis with a Dirichlet condition.
  swell: f32, // The support moves the boundary outward by this.
  loadFraction: f32, // The corner bears this fraction of its load.
  patchIndex: u32,
}

// One load, with the patch of corners that it acts on.
struct LoadPatch {
  force: vec2f,
  length: f32, // This is the integral of its fractions along the boundary. It is 0 for a load inside the part.
  maxFraction: f32,
}

struct Margin {
  cells: vec2i,
}

// This is the header of the list of crossings.
struct CrossingList {
  groups: vec3u,
  count: u32,
}

var<uniform> margin: Margin;
var<uniform> crossingList: CrossingList;
var<storage, read> cornerConditions: array<CornerCondition>;
var<storage, read_write> patches: array<LoadPatch>;
var<storage, read_write> innerForces: array<vec2f>;

// Gives the k-th of the four corners round a place on the grid, times its bilinear weight. Beyond the mesh that is 0.
fn weightedCorner(place: vec2f, k: i32) -> CornerCondition {
  let counts = grid.cells.xy - 2 * margin.cells + 1;
  let at = place + 0.5 - vec2f(margin.cells);
  let corner = vec2i(floor(at)) + vec2i(k % 2, k / 2);
  let weights = max(1 - abs(at - vec2f(corner)), vec2f(0)) * f32(all(vec2u(corner) < vec2u(counts)));
  let own = cornerConditions[dot(clamp(corner, vec2i(0), counts - 1), vec2i(1, counts.x))];
  let weight = weights.x * weights.y;
  return CornerCondition(weight * own.fixed, weight * own.swell, weight * own.loadFraction, own.patchIndex);
}

fn placeOfCrossing(index: u32) -> vec2f {
  return vec2f(cellAt(crossings[index].edge / 2).xy) + crossings[index].place;
}

// A patch ends between crossings, so its traction is scaled by its measured length, which makes the total force exact.
// A patch that hardly touches the boundary becomes a body force.
fn measurePatch(patchIndex: u32) {
  var total = 0.0;
  for (var index = 0u; index < crossingList.count; index++) {
    for (var k = 0; k < 4; k++) {
      let corner = weightedCorner(placeOfCrossing(index), k);
      total += select(0, corner.loadFraction * crossings[index].length, corner.patchIndex == patchIndex);
    }
  }
  patches[patchIndex].length = select(0, total, total > 0.2 * patches[patchIndex].maxFraction);
}

fn setCrossingCondition(index: u32) {
  var fixed = vec2f(0);
  var swell = 0.0;
  var traction = vec2f(0);
  for (var k = 0; k < 4; k++) {
    let corner = weightedCorner(placeOfCrossing(index), k);
    let load = patches[corner.patchIndex];
    fixed += corner.fixed;
    swell += corner.swell;
    traction += select(vec2f(0), corner.loadFraction * load.force / load.length, load.length > 0);
  }
  let displacement = swell / max(max(fixed.x, fixed.y), 0.5) * crossings[index].normal;
  conditions[index] = Condition(vec2f(fixed > vec2f(0.6)), displacement, traction);
}

fn setBodyForce(index: u32) {
  var total = vec2f(0);
  for (var k = 0; k < 4; k++) {
    let corner = weightedCorner(vec2f(cellAt(index).xy), k);
    let load = patches[corner.patchIndex];
    total += select(corner.loadFraction * load.force, vec2f(0), load.length > 0);
  }
  innerForces[index] = total;
}
