// The share of each cell that is inside a front.
#include "models/shared/level-share.wgsl"
#include "ops/level-set/band.wgsl"

var<storage, read_write> fractions: array<f32>;

fn fillCell(index: u32) {
  fractions[index] = f32(levelSet[index] < 0);
}

fn shareCell(item: u32) {
  let cell = bandCell(item);
  if (isInGrid(cell)) {
    fractions[indexOf(cell)] = fractionOfLevelSet(cell, DISTANCE_SLOPES);
  }
}
