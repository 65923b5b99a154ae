// A tile is crossed if one of its cells differs in sign from a neighbour.
#include "ops/basic/tiles.wgsl"

var<storage, read> levelSet: array<f32>;
var<storage, read_write> crossed: array<u32>;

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
        let level = levelSet[indexBeside(rowStart, 0, x)];
        range = vec2f(min(range.x, level), max(range.y, level));
      }
    }
  }
  crossed[index] = select(0, HAS_OUTSIDE | HAS_INSIDE, range.x < 0 && range.y >= 0);
}
