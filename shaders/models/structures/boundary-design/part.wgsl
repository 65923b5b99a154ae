// Offers the design, within its domain, to the labelling of connected pieces.
#include "models/structures/design/level-set-design.wgsl"

// This is positive in the part. A node exactly on the boundary counts as outside, as it does in the solver.
fn depthAt(index: u32) -> f32 {
  return -max(levelSet[index], levelSetBounds[index].domainDistance) - 1e-20;
}
