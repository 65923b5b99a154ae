// Plain fields, in the scene's units.
#include "ops/elastic/elements.wgsl"
#include "models/structures/analysis/response.wgsl"

struct Shown {
  direction: vec3f, // of the displacement, or 0 for its length
  scale: f32,
}

var<uniform> shown: Shown;
var<storage, read> responses: array<Response>;
var<storage, read> relaxations: array<f32>;
var<storage, read> fractions: array<f32>;
var<storage, read> displacements: array<Row>;
var<storage, read_write> values: array<f32>;

// An element that is not all material takes the stress of the material round it, so that the edge of a part shows its
// real stress, and not that stress diluted by void.
fn showStress(index: u32) {
  var total = vec2f(0);
  for (var k = 0; k < NEIGHBOURS; k++) {
    let other = elementIndex(elementAt(index) + vec3i(k % 3, k / 3 % 3, k / 9) - 1);
    total += vec2f(relaxations[other] * responses[other].stress, fractions[other]);
  }
  values[index] = shown.scale * select(total.x / max(total.y, 0.1), responses[index].stress, fractions[index] > 0.99);
}

fn showDisplacement(row: u32) {
  let moved = toSpace(displacements[row]);
  values[row] = shown.scale * select(dot(moved, shown.direction), length(moved), all(shown.direction == vec3f(0)));
}
