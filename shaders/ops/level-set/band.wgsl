// Lists the cells of a level set's narrow band. A tile at the edge of the grid has cells that lie beyond it.
#include "ops/basic/tiles.wgsl"

fn bandCell(item: u32) -> vec3i {
  return listedCell(item);
}
