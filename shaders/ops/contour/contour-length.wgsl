// The terms sum to a contour's length and to its number of panels.
#include "ops/contour/contour.wgsl"

fn term(square: u32) -> vec4f {
  let levelSet = cornerLevels(square);
  let count = countOneBits(exitsOf(levelSet));
  var total = 0.0;
  for (var copy = 0u; copy < count; copy++) {
    let panel = panelOfSquare(square, levelSet, copy);
    total += length((panel.end - panel.start) * grid.spacing.xy);
  }
  return vec4f(total, f32(count), 0, 0);
}
