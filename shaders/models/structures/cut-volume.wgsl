// Terms of the volume of the black-and-white part, and of its derivative by the level.
#include "models/structures/view/black-and-white.wgsl"

var<storage, read> volumes: array<f32>;

fn term(index: u32) -> vec4f {
  let share = shareAt(index);
  return volumes[index] * vec4f(share, select(0, -1 / steepnessAt(index), share > limits[index].x && share < limits[index].y), 0, 0);
}
