#include "models/curvature/matrix-mbo/nodes.wgsl"

var<storage, read> entries: array<f32>;
var<storage, read> heat: array<f32>;
var<storage, read> fractions: array<f32>;
var<storage, read> weights: array<u32>;

// The terms integrate the fraction of the rotation, and the misfit n - <A, B>, which is the energy density times dt.
fn term(node: u32) -> vec4f {
  let cell = cellOfNode(node);
  var misfit = f32(SIZE);
  for (var entry = 0u; entry < SIZE * SIZE; entry++) {
    misfit -= entries[startOfEntry(entry, 0) + cell] * heat[startOfEntry(entry, 0) + cell];
  }
  return f32(weights[cell]) * vec4f(fractions[cell], misfit, 0, 0);
}
