// Evaluates the parameter `velocity` at a cell.
#include "lib/place.wgsl"

fn velocityAt(cell: vec3i, t: f32) -> vec3f {
  return vec3f(velocityX(pointOf(cell), t), velocityY(pointOf(cell), t), velocityZ(pointOf(cell), t));
}
