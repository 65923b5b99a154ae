// The volume 1/g that a unit of the medium takes to fill: the user's coefficient, except where a patch is painted.
#include "lib/grid.wgsl"
#include "lib/place.wgsl"

var<storage, read> patches: array<vec2f>; // the share that they cover, and that share's capacity

// It is negative if the coefficient is not a positive number.
fn capacityAt(node: vec3i, t: f32) -> f32 {
  let painted = patches[indexOf(node)];
  let g = coefficient(pointOf(node), t);
  let isValid = (g > 1e-30) & (g < 1e30);
  return select(select(-1, painted.y + (1 - painted.x) / g, isValid), painted.y, painted.x == 1);
}
