// Far from the fronts each function is flat, at plus or minus its height, and no filter changes it.
#include "ops/basic/tiles.wgsl"

struct Plateau {
  height: f32,
  count: u32, // This many functions follow one another in one array.
}

var<uniform> plateau: Plateau;

fn cellCount() -> u32 {
  return u32(grid.cells.x * grid.cells.y * grid.cells.z);
}

// Interpolation would otherwise wear the rim of a plateau away by a cell a step.
fn snapped(value: f32) -> f32 {
  return select(value, sign(value) * plateau.height, abs(value) > 0.999 * plateau.height);
}
