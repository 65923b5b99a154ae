// Which side each cell is on, for a shape given by `fn inside(point, t)`.
// The rim of the grid is outside, so every curve closes.
#include "lib/grid.wgsl"
#include "lib/place.wgsl"

fn levelAt(index: u32) -> f32 {
  let cell = cellAt(index);
  let isOnRim = any(cell.xy == vec2i(0)) || any(cell.xy == grid.cells.xy - 1);
  return select(-1.0, 1.0, inside(pointOf(cell), 0) < 0 && !isOnRim);
}
