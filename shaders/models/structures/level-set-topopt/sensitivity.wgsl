// What is gained by adding material at each node: the shape derivative per volume, carried from the solid into the void.
#include "ops/elastic/elements.wgsl"
#include "models/structures/analysis/response.wgsl"

var<storage, read> responses: array<Response>;
var<storage, read> fractions: array<f32>;
var<storage, read> moduli: array<f32>;
var<storage, read> volumes: array<f32>;
var<storage, read_write> weighted: array<vec2f>;
var<storage, read_write> gains: array<f32>;

fn weighElement(index: u32) {
  let response = responses[index];
  let gain = select(response.energy, -(response.power / moduli[index] + response.coupling), BY_STRESS);
  weighted[index] = fractions[index] * vec2f(gain / volumes[index], 1);
}

// The mean of a node's elements, and then one pass of [1 2 1] / 4 along each axis, make [1 3 3 1] / 8.
fn smoothNode(row: u32) {
  var total = vec2f(0);
  for (var number = 0u; number < CORNERS * CORNERS; number++) {
    let place = vec3i((vec3u(number) >> vec3u(0, 2, 4)) & vec3u(3));
    let element = cellAt(row) + select(vec3i(0), place - 2, isAxis());
    let weights = select(vec3f(1), select(vec3f(0.375), vec3f(0.125), place % 3 == vec3i(0)), isAxis());
    total += f32(isElement(element)) * weights.x * weights.y * weights.z * weighted[elementIndex(element)];
  }
  gains[row] = total.x / (total.y + 1e-6);
}
