// Each cell takes the mean of its neighbours nearer the front, weighted by how much nearer they are.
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
  let level = levelSet[indexOf(cell)];
  let side = select(1.0, -1.0, level < 0);
  var sums = vec2f(0);
  @unroll for (var axis = 0; axis < DIMENSIONS; axis++) {
    let drops = side * (level - levelsBeside(cell, axis));
    let value = known[indexBeside(cell, axis, select(1, -1, drops.x > drops.y))];
    let weight = max(0, max(drops.x, drops.y)) / (grid.spacing[axis] * grid.spacing[axis]);
    sums += select(vec2f(0), weight * vec2f(value, 1), (weight > 0) & (value < UNKNOWN));
  }
  // Cells that are cut off may lie beside tiles outside the band, whose values are stale.
  let isReached = (sums.y > 0) & (abs(level) < BAND_WIDTH - 1);
  extended[indexOf(cell)] = select(select(UNKNOWN, sums.x / sums.y, isReached), known[indexOf(cell)], isSeed(cell));
}

fn zeroUnknown(item: u32) {
  let cell = bandCell(item);
  if (isInGrid(cell) && extended[indexOf(cell)] >= UNKNOWN) {
    extended[indexOf(cell)] = 0;
  }
}
