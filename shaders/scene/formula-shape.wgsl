// This level set is 1 in the cells where `fn inside(point, t)` is negative, and -1 in the others.
// The rim of the grid counts as outside, so that every curve closes.
#include "lib/grid.wgsl"
#include "lib/place.wgsl"

fn depthAt(index: u32) -> f32 {
  let cell = cellAt(index);
  let isOnRim = any(cell.xy == vec2i(0)) || any(cell.xy == grid.cells.xy - 1);
  return select(-1.0, 1.0, inside(pointOf(cell), 0) < 0 && !isOnRim);
}
