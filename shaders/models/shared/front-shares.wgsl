// The share of each cell that is inside a front.
#include "models/shared/level-share.wgsl"
#include "ops/level-set/band.wgsl"

var<storage, read_write> shares: array<f32>;

fn fillCell(index: u32) {
  shares[index] = f32(levels[index] < 0);
}

fn shareCell(item: u32) {
  let cell = bandCell(item);
  if (isInGrid(cell)) {
    shares[indexOf(cell)] = shareOfLevel(cell, DISTANCE_SLOPES);
  }
}
