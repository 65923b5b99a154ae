// Interpolates the level set on to a finer grid, linearly on the triangles of the coarse one, so that corners are drawn sharp.
#include "lib/grid.wgsl"

var<storage, read> levelSet: array<f32>;
var<storage, read_write> refined: array<f32>;

fn valueOfNode(node: vec2i) -> f32 {
  return levelSet[indexOf(min(vec3i(node, 0), grid.cells - 1))];
}

fn refineCell(index: u32) {
  let width = u32(grid.cells.x) * FINENESS;
  let place = max(vec2f(0), (vec2f(vec2u(index % width, index / width)) + 0.5) / FINENESS - 0.5);
  let node = vec2i(place);
  let within = fract(place);
  let middle = valueOfNode(node + select(vec2i(0, 1), vec2i(1, 0), within.x > within.y));
  let first = valueOfNode(node);
  let last = valueOfNode(node + 1);
  refined[index] = first + max(within.x, within.y) * (middle - first) + min(within.x, within.y) * (last - middle);
}
