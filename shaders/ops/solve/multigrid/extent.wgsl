// Finds the bounding box of an operator's unknowns, along x and along the last axis.
#include "lib/grid.wgsl"

// The maxima of these terms are the `Extent` of fit-window.wgsl.
fn term(row: u32) -> vec4f {
  let node = cellAt(row);
  let position = vec2f(vec2i(node.x, node[DIMENSIONS - 1]));
  return select(vec4f(-1e9), vec4f(-position, position), smoothingScale(row) > 0);
}
