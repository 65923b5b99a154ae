// A node is a cell that holds a matrix of SIZE rows. All cells are nodes, unless the field is ON_SURFACE: then only
// those in a band round the surface are. An array of matrices holds one entry's whole field after another.
#include "lib/grid.wgsl"

struct Node {
  closestPoint: vec3f, // on the surface, in cells from the centre of the first cell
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

// Gives the index at which one entry's field starts. The entries are in order column by column.
fn startOfEntry(row: u32, column: u32) -> u32 {
  return (SIZE * column + row) * u32(grid.cells.x * grid.cells.y * grid.cells.z);
}
