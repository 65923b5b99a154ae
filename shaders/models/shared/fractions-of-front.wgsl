// Finds the volume fraction of each cell that is inside a narrow-band level set.
#include "models/shared/cell-fraction.wgsl"
#include "ops/level-set/band.wgsl"

var<storage, read_write> fractions: array<f32>;

fn fillBySign(index: u32) {
  fractions[index] = f32(levelSet[index] < 0);
}

fn findFractionInBand(item: u32) {
  let cell = bandCell(item);
  if (isInGrid(cell)) {
    fractions[indexOf(cell)] = fractionOfLevelSet(cell, DISTANCE_SLOPES);
  }
}
