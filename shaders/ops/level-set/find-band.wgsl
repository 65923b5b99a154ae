// Marks the tiles that a front crosses, which are those with a cell that differs in sign from a neighbour.
#include "ops/basic/tiles.wgsl"

var<storage, read> levelSet: array<f32>;
var<storage, read_write> crossed: array<u32>;

// Looking one cell beyond the tile on every side is enough, and takes each cell once.
fn markTile(index: u32) {
  let rim = vec3i(isAxis());
  let low = TILE * tileAt(index) - rim;
  let high = min(low + TILE + 2 * rim, grid.cells + rim);
  var minValue = 1.0;
  var maxValue = -1.0;
  for (var z = low.z; z < high.z; z++) {
    for (var y = low.y; y < high.y; y++) {
      let rowStart = foldIntoGrid(vec3i(0, y, z));
      for (var x = low.x; x < high.x; x++) {
        let value = levelSet[indexBeside(rowStart, 0, x)];
        minValue = min(minValue, value);
        maxValue = max(maxValue, value);
      }
    }
  }
  crossed[index] = select(0, HAS_OUTSIDE | HAS_INSIDE, minValue < 0 && maxValue >= 0);
}
