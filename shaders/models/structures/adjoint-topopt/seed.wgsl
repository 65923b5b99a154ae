// Starts a redistancing from slopes that are averaged along the edge. Each cell's own slope would bead a thin bar.
#include "ops/level-set/redistance.wgsl"

fn isBesideEdge(cell: vec3i) -> bool {
  let isInside = vec4(levelSet[indexOf(cell)] < 0);
  return any((vec4f(levelsBeside(cell, 0), levelsBeside(cell, 1)) < vec4f(0)) != isInside);
}

fn seedEvenly(item: u32) {
  let cell = bandCell(item);
  if (!isInGrid(cell) || !isBesideEdge(cell)) {
    return;
  }
  var total = vec2f(0);
  for (var k = 0; k < 25; k++) {
    let other = foldIntoGrid(cell + vec3i(k % 5 - 2, k / 5 - 2, 0));
    total += f32(isBesideEdge(other)) * vec2f(length(gradientAt(other)), 1);
  }
  result[indexOf(cell)] = clamp(levelSet[indexOf(cell)] * total.y / max(total.x, 0.1 * total.y), -1.5, 1.5);
}
