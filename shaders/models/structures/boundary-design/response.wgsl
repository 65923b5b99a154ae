// Stresses, work and displacements of a solved part. Load cases after the FIRST are added in.
#include "models/structures/boundary-design/conditions.wgsl"
#include "models/structures/analysis/response.wgsl"

struct Reading {
  gradient: mat2x2f, // at the node inside
  stress: f32,
  isHeld: f32,
}

struct Norm {
  exponent: f32,
}

var<uniform> norm: Norm;
var<uniform> peak: f32;
var<storage, read_write> readings: array<Reading>;
var<storage, read_write> gradients: array<mat2x2f>;
// For each node: its stress, and that of the free edge beside it or else -1.
var<storage, read_write> stresses: array<vec2f>;
var<storage, read_write> responses: array<Response>;
var<storage, read_write> fractions: array<f32>;
var<storage, read_write> relaxations: array<f32>;
var<storage, read_write> cornerDisplacements: array<vec2f>;

// That of plane stress, as in the paper, although the equations are those of plane strain.
fn vonMises(gradient: mat2x2f) -> f32 {
  let direct = lame.lambda * (gradient[0].x + gradient[1].y) + 2 * lame.mu * vec2f(gradient[0].x, gradient[1].y);
  let shear = lame.mu * (gradient[0].y + gradient[1].x);
  return sqrt(max(0, dot(direct, direct) - direct.x * direct.y + 3 * shear * shear));
}

// Reads a crossing on the way to the work that is done on it.
fn term(index: u32) -> vec4f {
  let t = inside(index);
  let crossing = crossings[index];
  let condition = conditions[index];
  let offset = select(vec2f(unitStep(crossing.edge % 2).xy), vec2f(0), crossing.lowSide > 0) - crossing.place;
  let inner = mat2x2f(t[1] + mat2x2f(t[3], t[4]) * offset, t[2] + mat2x2f(t[4], t[5]) * offset);
  readings[index] = Reading(inner, vonMises(mat2x2f(t[1], t[2])), max(condition.held.x, condition.held.y));
  let traction = mix(condition.traction, tractionOf(t, crossing.normal), condition.held);
  return vec4f(crossing.length * dot(traction, t[0]), 0, 0, 0);
}

fn readCell(index: u32) {
  let cell = cellAt(index);
  var nearby = mat2x2f();
  var count = 0.0;
  var edge = vec2f(0);
  var anyStress = 0.0;
  for (var k = 0u; k < 4; k++) {
    let crossing = crossingFrom(cell, k / 2, 2 * i32(k % 2) - 1);
    if (crossing >= 0) {
      let reading = readings[crossing];
      nearby += reading.gradient;
      count += 1;
      anyStress += reading.stress;
      edge += (1 - reading.isHeld) * vec2f(reading.stress, 1);
    }
  }
  let isInside = regionLevel(cell) < 0;
  let central = mat2x2f(fitted[indexBeside(cell, 0, 1)] - fitted[indexBeside(cell, 0, -1)], fitted[indexBeside(cell, 1, 1)] - fitted[indexBeside(cell, 1, -1)]);
  let gradient = nearby * (1 / max(count, 1)) + central * select(0, 0.5, isInside && count == 0);
  gradients[index] = gradient;
  let found = vec2f(select(vonMises(gradient), anyStress / count, !isInside && count > 0), select(-1, edge.x / edge.y, edge.y > 0));
  stresses[index] = select(max(stresses[index], found), found, FIRST);
}

fn meshSize() -> vec2i {
  return grid.cells.xy - 2 * margin.cells;
}

fn readElement(index: u32) {
  let cell = vec3i(vec2i(i32(index) % meshSize().x, i32(index) / meshSize().x) + margin.cells, 0);
  let stress = stresses[indexOf(cell)];
  let deflection = max(length(fitted[indexOf(cell)]), select(responses[index].deflection, 0, FIRST));
  responses[index] = Response(stress.x, 0, deflection, 0, 0);
  fractions[index] = saturate(0.5 - regionLevel(cell));
  relaxations[index] = fractions[index];
}

fn findPower(index: u32) {
  responses[index].power = pow(max(1e-6, fractions[index] * responses[index].stress / max(peak, 1e-20)), norm.exponent);
}

// From the nearest nodes inside, and so also a little way beyond the part.
fn moveCorner(index: u32) {
  let corner = vec2i(i32(index) % (meshSize().x + 1), i32(index) / (meshSize().x + 1)) + margin.cells;
  let level = regionLevel(vec3i(corner, 0));
  let reach = select(select(5, 0, level > 6), 1, level < -1.5);
  var total = vec3f(0);
  for (var k = 0; k < 4 * reach * reach; k++) {
    let cell = vec3i(corner + vec2i(k % (2 * reach), k / (2 * reach)) - reach, 0);
    let offset = vec2f(corner - cell.xy) - 0.5;
    let weight = select(0, pow(dot(offset, offset), -4), regionLevel(cell) < 0);
    total += weight * vec3f(fitted[indexOf(cell)] + gradients[indexOf(cell)] * offset, 1);
  }
  cornerDisplacements[index] = total.xy / max(total.z, 1e-20);
}
