// Evaluates the parameter `speed` at a cell.
#include "lib/place.wgsl"

fn speedAt(cell: vec3i, t: f32) -> f32 {
  return normalSpeed(pointOf(cell), t);
}
