// A threshold that visits the cells of the listed tiles.
#include "ops/basic/tiles.wgsl"

var<uniform> totalVolume: f32;

fn cellOf(item: u32) -> u32 {
  let cell = listedCell(item);
  return select(NO_CELL, indexOf(cell), isInGrid(cell));
}

// All that there was, less what is being replaced.
fn volumeElsewhere(item: u32, cell: u32) -> f32 {
  return select(0, totalVolume, item == 0) - phase[cell];
}
