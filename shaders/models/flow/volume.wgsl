// These terms sum to a region's volume, and to the number of its nodes that are near a place where fluid drains away.
#include "lib/grid.wgsl"

var<storage, read> fractions: array<f32>;
var<storage, read> outlet: array<f32>; // This is the outlet's level set, if HAS_OUTLET.

fn term(index: u32) -> vec4f {
  let node = cellAt(index);
  // This counts the nodes to the nearer open side along each axis. 1000 stands for an axis that has none.
  let fromOpenSides = select(vec3i(1000), min(node, grid.cells - 1 - node), isAxis() & vec3(OPEN));
  // A node on an open side stands for half a cell.
  let weights = select(vec3f(1), vec3f(0.5), fromOpenSides == vec3i(0));
  let volume = fractions[index] * weights.x * weights.y * weights.z;
  let isNearDrain = any(fromOpenSides < vec3i(MARGIN)) | (HAS_OUTLET & (outlet[index] < MARGIN));
  return vec4f(volume, f32(isNearDrain & (fractions[index] >= 0.5)), 0, 0);
}
