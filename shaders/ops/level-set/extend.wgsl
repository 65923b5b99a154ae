// Solves ∇φ·∇q = 0 for the extension q, by upwind Jacobi sweeps. Each cell takes the mean of its neighbours that are
// nearer the front, weighted by how much nearer they are.
#include "ops/level-set/band.wgsl"
#include "ops/level-set/levels.wgsl"

var<storage, read> known: array<f32>;
var<storage, read_write> extended: array<f32>;

const UNKNOWN = 3e38;

fn isSeed(cell: vec3i) -> bool {
  let isInside = levelSet[indexOf(cell)] < 0;
  var isBesideFront = false;
  @unroll for (var axis = 0; axis < DIMENSIONS; axis++) {
    isBesideFront |= any((levelsBeside(cell, axis) < vec2f(0)) != vec2(isInside));
  }
  return isBesideFront && (SIDE == 0 || isInside == (SIDE < 0));
}

fn sweepValue(item: u32) {
  let cell = bandCell(item);
  if (!isInGrid(cell)) {
    return;
  }
  let here = levelSet[indexOf(cell)];
  let side = select(1.0, -1.0, here < 0);
  var weightedSum = 0.0;
  var totalWeight = 0.0;
  @unroll for (var axis = 0; axis < DIMENSIONS; axis++) {
    let drops = side * (here - levelsBeside(cell, axis));
    let value = known[indexBeside(cell, axis, select(1, -1, drops.x > drops.y))];
    let weight = max(0, max(drops.x, drops.y)) / (grid.spacing[axis] * grid.spacing[axis]);
    let counts = (weight > 0) & (value < UNKNOWN);
    weightedSum += select(0, weight * value, counts);
    totalWeight += select(0, weight, counts);
  }
  // Cells whose level set is cut off at the band's width may lie beside tiles outside the band, whose values are stale.
  let isReached = (totalWeight > 0) & (abs(here) < BAND_WIDTH - 1);
  let mean = select(UNKNOWN, weightedSum / totalWeight, isReached);
  extended[indexOf(cell)] = select(mean, known[indexOf(cell)], isSeed(cell));
}

fn zeroUnknown(item: u32) {
  let cell = bandCell(item);
  if (isInGrid(cell) && extended[indexOf(cell)] >= UNKNOWN) {
    extended[indexOf(cell)] = 0;
  }
}
