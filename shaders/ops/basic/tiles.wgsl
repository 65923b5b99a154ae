// A grid cut into tiles, and the cells of those that are listed.
#include "lib/grid.wgsl"

struct Tiling {
  tiles: vec3i,
}

var<uniform> tiling: Tiling;
var<storage, read> listedTiles: array<vec2u>;

const HAS_OUTSIDE = 1u;
const HAS_INSIDE = 2u;

fn tileAt(index: u32) -> vec3i {
  let row = i32(index) / tiling.tiles.x;
  let layer = select(0, row / tiling.tiles.y, DIMENSIONS > 2);
  return vec3i(i32(index) - row * tiling.tiles.x, row - layer * tiling.tiles.y, layer);
}

fn cellInTile(tile: vec3i, item: u32) -> vec3i {
  const bits = countTrailingZeros(u32(TILE));
  return TILE * tile + vec3i((vec3u(item & (PER_TILE - 1)) >> (vec3u(0, 1, 2) * bits)) & vec3u(TILE - 1));
}

fn listedTile(slot: u32) -> vec3i {
  return tileAt(listedTiles[slot].x);
}

fn listedCell(item: u32) -> vec3i {
  return cellInTile(listedTile(item >> countTrailingZeros(u32(PER_TILE))), item);
}
