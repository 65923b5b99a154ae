// The medium's capacity 1/g is the volume of fluid that fills a unit of it. Painted patches replace the parameter g.
#include "lib/grid.wgsl"
#include "lib/place.wgsl"
#include "lib/coat.wgsl"

var<storage, read> patches: array<Coat>; // The value of each patch is its capacity.

// The result is negative if g is not a positive number.
fn capacityAt(node: vec3i, t: f32) -> f32 {
  let painted = patches[indexOf(node)];
  let g = coefficient(pointOf(node), t);
  let isValid = (g > 1e-30) & (g < 1e30);
  let mixed = select(-1, painted.weightedValue + (1 - painted.coverage) / g, isValid);
  return select(mixed, painted.weightedValue, painted.coverage == 1);
}
