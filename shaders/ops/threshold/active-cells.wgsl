// Makes a threshold visit only the cells of the listed tiles. See all-cells.wgsl for the two functions.
#include "ops/basic/tiles.wgsl"

var<uniform> totalVolume: f32;

fn cellOf(item: u32) -> u32 {
  let cell = listedCell(item);
  return select(NO_CELL, indexOf(cell), isInGrid(cell));
}

// The first item adds the whole volume before the step, and every item takes away that of its own cell.
fn volumeElsewhere(item: u32, cell: u32) -> f32 {
  return select(0, totalVolume, item == 0) - phase[cell];
}
