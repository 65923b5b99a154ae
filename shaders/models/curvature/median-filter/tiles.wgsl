// Copies the filtered values back, and marks the tiles, so that those near a slope of any function are listed.
#include "lib/progress.wgsl"
#include "models/curvature/median-filter/plateau.wgsl"

var<storage, read> filtered: array<f32>;
var<storage, read_write> levelSet: array<f32>;
var<storage, read_write> marks: array<u32>;

// A tile that is flat has one mark, which says whether the last function is inside. Functions that are flat differ from
// one tile to the next only across a slope, which has both.
fn commitTile(slot: u32) {
  let tile = listedTile(slot);
  var mark = 0u;
  for (var item = 0u; item < PER_TILE; item++) {
    let cell = min(cellInTile(tile, item), grid.cells - 1);
    for (var layer = 0u; layer < plateau.count; layer++) {
      let value = filtered[layer * cellCount() + indexOf(cell)];
      levelSet[layer * cellCount() + indexOf(cell)] = value;
      let isLast = layer == plateau.count - 1;
      let sideMark = u32(isLast) * select(HAS_OUTSIDE, HAS_INSIDE, value < 0);
      mark |= select(sideMark, HAS_OUTSIDE | HAS_INSIDE, abs(value) < plateau.height);
    }
  }
  marks[(tile.z * tiling.tiles.y + tile.y) * tiling.tiles.x + tile.x] = mark;
}

// Something is left while the box is not all outside, or all phase 0. A picture never ends.
fn markPresentInTile(index: u32) {
  if (plateau.height > 1e30 || marks[index] == HAS_INSIDE) {
    markPresent();
  } else if (marks[index] != HAS_OUTSIDE || plateau.count > 1) {
    for (var item = 0u; item < PER_TILE && !markedPresent; item++) {
      let value = levelSet[indexOf(min(cellInTile(tileAt(index), item), grid.cells - 1))];
      if ((value < 0) == (plateau.count == 1)) {
        markPresent();
      }
    }
  }
}
