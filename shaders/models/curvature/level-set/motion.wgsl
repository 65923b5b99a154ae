// The user's speed and velocity, at a cell.
#include "lib/place.wgsl"

fn speedAt(cell: vec3i, t: f32) -> f32 {
  return normalSpeed(pointOf(cell), t);
}

fn velocityAt(cell: vec3i, t: f32) -> vec3f {
  return vec3f(velocityX(pointOf(cell), t), velocityY(pointOf(cell), t), velocityZ(pointOf(cell), t));
}
