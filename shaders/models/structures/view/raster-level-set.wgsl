// Offers a rasterised part to the contouring, as a level set that is positive inside.
#include "models/structures/view/raster-cell.wgsl"

var<storage, read> rasterCells: array<RasterCell>;

fn depthAt(index: u32) -> f32 {
  return rasterCells[index].depth;
}
