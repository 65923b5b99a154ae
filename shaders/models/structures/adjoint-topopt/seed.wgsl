// Starts a reinitialisation by dividing the level set beside the boundary by |grad phi|, averaged along the boundary over
// 5 x 5 cells. With each cell's own gradient, a thin bar would break into beads.
#include "ops/level-set/redistance.wgsl"

fn isBesideBoundary(cell: vec3i) -> bool {
  let isInside = vec4(levelSet[indexOf(cell)] < 0);
  return any((vec4f(levelsBeside(cell, 0), levelsBeside(cell, 1)) < vec4f(0)) != isInside);
}

fn seedFromMeanGradient(item: u32) {
  let cell = bandCell(item);
  if (!isInGrid(cell) || !isBesideBoundary(cell)) {
    return;
  }
  var gradientSum = 0.0;
  var count = 0.0;
  for (var k = 0; k < 25; k++) {
    let other = foldIntoGrid(cell + vec3i(k % 5 - 2, k / 5 - 2, 0));
    let weight = f32(isBesideBoundary(other));
    gradientSum += weight * length(gradientAt(other));
    count += weight;
  }
  result[indexOf(cell)] = clamp(levelSet[indexOf(cell)] * count / max(gradientSum, 0.1 * count), -1.5, 1.5);
}
