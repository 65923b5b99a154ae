#include "models/structures/design/level-set-design.wgsl"

// Positive in the part, for its labels.
fn levelAt(index: u32) -> f32 {
  return -max(levelSet[index], bounds[index].room) - 1e-20;
}
