// A tile is crossed if one of its cells differs in sign from a neighbour. The band is those tiles and the ones round them.
#include "lib/list.wgsl"
#include "ops/level-set/band.wgsl"

var<storage, read> levels: array<f32>;
var<storage, read_write> crossed: array<u32>;
var<uniform> tileList: List;
var<storage, read_write> cellList: List;
var<storage, read_write> freshList: List;

// Looking one cell beyond the tile on every side is enough, and takes each cell once.
fn markTile(index: u32) {
  let rim = vec3i(isAxis());
  let low = TILE * tileAt(index) - rim;
  let high = min(low + TILE + 2 * rim, grid.cells + rim);
  var range = vec2f(1, -1);
  for (var z = low.z; z < high.z; z++) {
    for (var y = low.y; y < high.y; y++) {
      let rowStart = foldIntoGrid(vec3i(0, y, z));
      for (var x = low.x; x < high.x; x++) {
        let level = levels[indexBeside(rowStart, 0, x)];
        range = vec2f(min(range.x, level), max(range.y, level));
      }
    }
  }
  crossed[index] = u32(range.x < 0 && range.y >= 0);
}

fn copies(index: u32) -> u32 {
  let tile = tileAt(index);
  var isNear = 0u;
  for (var z = -tiling.reach.z; z <= tiling.reach.z; z++) {
    for (var y = -tiling.reach.y; y <= tiling.reach.y; y++) {
      for (var x = -tiling.reach.x; x <= tiling.reach.x; x++) {
        var near = clamp(tile + vec3i(x, y, z), vec3i(0), tiling.tiles - 1);
        if (PERIODIC) {
          near = (tile + vec3i(x, y, z) + tiling.reach * tiling.tiles) % tiling.tiles;
        }
        isNear |= crossed[(near.z * tiling.tiles.y + near.y) * tiling.tiles.x + near.x];
      }
    }
  }
  return isNear;
}

fn countCells(item: u32) {
  cellList = listOf(PER_TILE * tileList.count);
  freshList = cellList;
}
