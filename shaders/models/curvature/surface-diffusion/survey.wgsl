// Looks for signs that the bodies must be counted again, or assigned to the layers anew.
#include "lib/progress.wgsl"
#include "models/curvature/surface-diffusion/status.wgsl"
#include "ops/level-set/band.wgsl"
#include "ops/level-set/levels.wgsl"

var<storage, read> owners: array<u32>;
// These are the level sets of the other layers.
var<storage, read> second: array<f32>;
var<storage, read> third: array<f32>;
var<storage, read> fourth: array<f32>;

fn surveyCell(item: u32) {
  let cell = bandCell(item);
  if (!isInGrid(cell) || abs(levelSet[indexOf(cell)]) > BAND_WIDTH - 1) {
    return;
  }
  let value = levelSet[indexOf(cell)];
  // In a thin neck or gap the distance has a kink near the front, where its central differences fall well below 1.
  if (abs(value) < 1.5 && length(gradientAt(cell)) < 0.6) {
    atomicStore(&status.isThin, 1);
  }
  // Behind a front that keeps moving one way the level set grows flat, and ahead of it steep. A neck bends, and is neither.
  if (abs(value) < 0.5 && abs(length(gradientAt(cell)) - 1) > 0.3 && abs(secondDerivativesAt(cell).alongNormal) < 0.2) {
    atomicStore(&status.isStale, 1);
  }
  // This visits the neighbours along the axes, and last the node itself.
  for (var side = 0u; side <= 2 * DIMENSIONS; side++) {
    let beside = indexBeside(cell, side / 2 % DIMENSIONS, select(2 * i32(side % 2) - 1, 0, side == 2 * DIMENSIONS));
    if (value < 0 && min(min(second[beside], third[beside]), fourth[beside]) < 0 && HAS_LAYERS) {
      atomicStore(&status.isStale, 1);
    }
    if (owners[beside] != owners[indexOf(cell)] && levelSet[beside] < BAND_WIDTH - 1) {
      atomicMax(&status.nearness, bitcast<u32>(16 - max(0, value + levelSet[beside] + 1)));
    }
  }
}

fn markPresentIfInside(item: u32) {
  if (isInGrid(bandCell(item)) && levelSet[indexOf(bandCell(item))] < 0) {
    markPresent();
  }
}
