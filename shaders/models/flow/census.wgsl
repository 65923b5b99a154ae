// Terms of a region's volume, and of the number of its nodes that are near where the fluid drains.
#include "lib/grid.wgsl"

var<storage, read> fractions: array<f32>;
var<storage, read> avoided: array<f32>;

fn term(index: u32) -> vec4f {
  let node = cellAt(index);
  let fromSides = select(vec3i(1000), min(node, grid.cells - 1 - node), isAxis() & vec3(OPEN));
  // A node on an open side stands for half a cell.
  let weights = select(vec3f(1), vec3f(0.5), fromSides == vec3i(0));
  let isNear = any(fromSides < vec3i(MARGIN)) | (AVOIDS & (avoided[index] < MARGIN));
  return vec4f(fractions[index] * weights.x * weights.y * weights.z, f32(isNear & (fractions[index] >= 0.5)), 0, 0);
}
