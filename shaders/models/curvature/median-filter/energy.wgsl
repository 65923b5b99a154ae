// These terms sum to the integral of K(x - y) |f(x) - f(y)|, and to that of (f - original)^2.
#include "models/curvature/median-filter/kernel.wgsl"

var<storage, read> originals: array<f32>;

fn term(index: u32) -> vec4f {
  var differences = vec4f(0);
  for (var quad = 0u; quad < QUADS; quad++) {
    differences += massOf(quad) * abs(quadOf(0, cellAt(index), quad) - levelSet[index]);
  }
  let error = levelSet[index] - originals[index];
  return vec4f(dot(differences, vec4f(1)), error * error, 0, 0);
}
