// The cells that carry a matrix: all of them, or those in a band round a surface. An array of matrices holds one whole
// field after another, column by column.
#include "lib/grid.wgsl"

struct Node {
  foot: vec3f, // its closest point on the surface, in cells from the centre of the first
  cell: u32,
}

var<storage, read> nodes: array<Node>;

fn cellOfNode(node: u32) -> u32 {
  var cell = node;
  if (ON_SURFACE) {
    cell = nodes[node].cell;
  }
  return cell;
}

fn startOfEntry(row: u32, column: u32) -> u32 {
  return (SIZE * column + row) * u32(grid.cells.x * grid.cells.y * grid.cells.z);
}
