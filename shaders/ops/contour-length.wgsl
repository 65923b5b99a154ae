// Terms that sum to a contour's length and to its number of panels.
#include "ops/contour.wgsl"

fn term(square: u32) -> vec4f {
  let levels = cornerLevels(square);
  let count = countOneBits(exitsOf(levels));
  var total = 0.0;
  // Counting up crashes the lavapipe of Mesa 22 if the levels come from uniforms alone.
  for (var left = count; left > 0; left--) {
    let panel = panelOfSquare(square, levels, left - 1);
    total += length((panel.end - panel.start) * grid.spacing.xy);
  }
  return vec4f(total, f32(count), 0, 0);
}
