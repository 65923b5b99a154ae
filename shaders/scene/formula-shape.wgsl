// The level set of a shape given by `fn inside(point, t)`. The rim of the grid is outside, so every curve closes.
#include "lib/grid.wgsl"
#include "lib/place.wgsl"

fn levelAt(index: u32) -> f32 {
  let cell = cellAt(index);
  let isOnRim = any(cell.xy == vec2i(0)) || any(cell.xy == grid.cells.xy - 1);
  let value = inside(pointOf(cell), 0);
  let depth = select(1e30, max(abs(value), 1e-30), abs(value) < 1e30);
  return select(-depth, depth, value < 0 && !isOnRim);
}
