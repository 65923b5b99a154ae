// Lamé's equations on a region, with the displacement zero outside it. The jumps across the edge correct the stencils.
#include "ops/immersed/crossings.wgsl"

struct Lame {
  lambda: f32,
  mu: f32,
}

struct Condition {
  held: vec2f, // 1 or 0, along each axis
  shift: vec2f, // where it is held
  traction: vec2f, // where it is not
}

var<uniform> lame: Lame;
var<storage, read_write> conditions: array<Condition>;
var<storage, read> bodyForces: array<vec2f>;
// For each crossing, seen from its lower node and from its upper: the jumps of the displacement and of its slope across
// the edge, both continued to the other node, and negated if that is inside.
var<storage, read> jumps: array<vec4f>;
var<storage, read_write> foundJumps: array<vec4f>;
var<storage, read_write> boxForces: array<vec2f>;

fn tractionOf(taylor: Taylor, n: vec2f) -> vec2f {
  let gradient = mat2x2f(taylor[1], taylor[2]);
  return lame.lambda * (taylor[1].x + taylor[2].y) * n + lame.mu * (gradient * n + n * gradient);
}

// Where the value is given, the slope is changed by this times what the fit misses of it. Without that, whatever is
// enclosed by such an edge could float. More would slow GMRES.
fn grip() -> f32 {
  return 8 / f32(max(grid.cells.x, grid.cells.y));
}

// The fit, with the slope along the normal changed to meet the traction. Unless LOADED, the data are taken as zero.
fn inside(index: u32) -> Taylor {
  var taylor = fitAt(index);
  let condition = conditions[index];
  let n = crossings[index].normal;
  let free = 1 - condition.held;
  let pull = grip() * condition.held * (f32(LOADED) * condition.shift - taylor[0]);
  taylor[1] += n.x * pull;
  taylor[2] += n.y * pull;
  let wanted = free * (f32(LOADED) * condition.traction - tractionOf(taylor, n));
  let both = lame.lambda + lame.mu;
  let diagonal = lame.mu + both * n * n;
  let coupling = both * n.x * n.y * free.x * free.y;
  let change = (diagonal.yx * wanted - coupling * wanted.yx) / (diagonal.x * diagonal.y - coupling * coupling);
  taylor[0] = mix(taylor[0], f32(LOADED) * condition.shift, condition.held);
  taylor[1] += n.x * change;
  taylor[2] += n.y * change;
  return taylor;
}

fn findJumps(index: u32) {
  keepJumps(index, inside(index));
}

// Those of the fit alone, whatever the conditions are.
fn findFittedJumps(index: u32) {
  keepJumps(index, fitAt(index));
}

// What a polynomial leaves of the given jumps, or if LOADED its own.
fn keepJumps(index: u32, t: Taylor) {
  let crossing = crossings[index];
  var along = mat4x2f(t[0], t[1], t[3], t[6]);
  var across = mat3x2f(t[2] + t[9] / 6, t[4], t[7]);
  if (crossing.edge % 2 == 1) {
    along = mat4x2f(t[0], t[2], t[5], t[9]);
    across = mat3x2f(t[1] + t[6] / 6, t[4], t[8]);
  }
  @unroll for (var side = 0; side < 2; side++) {
    let d = 1 - side - crossing.place.x - crossing.place.y;
    let powers = vec4f(1, d, d * d / 2, d * d * d / 6);
    let jump = (2 * side - 1) * crossing.lowSide * vec4f(along * powers, across * powers.xyz);
    foundJumps[2 * index + side] = select(jumps[2 * index + side] - jump, jump, LOADED);
  }
}

fn jumpFrom(cell: vec3i, axis: u32, way: i32) -> vec4f {
  let index = crossingFrom(cell, axis, way);
  if (index < 0) {
    return vec4f(0);
  }
  return jumps[2 * index + i32(way < 0)];
}

// The right side in the box: the forces inside, less the corrections of the stencils.
fn findBoxForce(index: u32) {
  let cell = cellAt(index);
  let both = lame.lambda + lame.mu;
  let level = regionLevel(cell);
  var total = vec2f(0);
  if (LOADED) {
    total = select(vec2f(0), -bodyForces[index] / both, level < 0);
  }
  for (var k = 0u; k < 4 && abs(level) < 4; k++) {
    let axis = k / 2;
    let way = 2 * i32(k % 2) - 1;
    let jump = jumpFrom(cell, axis, way);
    let beside = jumpFrom(cell + unitStep(1 - axis), axis, way) - jumpFrom(cell - unitStep(1 - axis), axis, way);
    total += (lame.mu / both + vec2f(unitStep(axis).xy)) * jump.xy + f32(way) * (jump.wz / 4 + beside.yx / 8);
  }
  boxForces[index] = total;
}
