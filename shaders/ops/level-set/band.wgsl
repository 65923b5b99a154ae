// The cells of the listed tiles.
#include "lib/grid.wgsl"

struct Tiling {
  tiles: vec3i,
  reach: vec3i, // of the band, in tiles
}

var<uniform> tiling: Tiling;
var<storage, read> bandTiles: array<vec2u>;

fn tileAt(index: u32) -> vec3i {
  let row = i32(index) / tiling.tiles.x;
  let layer = select(0, row / tiling.tiles.y, DIMENSIONS > 2);
  return vec3i(i32(index) - row * tiling.tiles.x, row - layer * tiling.tiles.y, layer);
}

fn cellInTile(tile: vec3i, item: u32) -> vec3i {
  const bits = countTrailingZeros(u32(TILE));
  return TILE * tile + vec3i((vec3u(item & (PER_TILE - 1)) >> (vec3u(0, 1, 2) * bits)) & vec3u(TILE - 1));
}

fn bandCell(item: u32) -> vec3i {
  return cellInTile(tileAt(bandTiles[item >> countTrailingZeros(u32(PER_TILE))].x), item);
}
