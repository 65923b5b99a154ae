// A cut edge only adds to its node's diagonal and right side, so the matrix stays symmetric, and its diagonal says all.
#include "ops/solve/poisson/cut-cells.wgsl"

var<storage, read_write> diagonal: array<f32>; // 0 where there is no unknown
var<storage, read_write> rightSide: array<f32>;
var<storage, read_write> solution: array<f32>;

fn assembleRow(row: u32) {
  let node = cellAt(row);
  var sums = absorptionAndSource(row);
  @unroll for (var axis = 0; axis < DIMENSIONS; axis++) {
    @unroll for (var side = 0; side < 2; side++) {
      const direction = 2 * side - 1;
      let link = linkFrom(node, axis, direction);
      let weight = 1 / (link.fraction * grid.spacing[axis] * grid.spacing[axis]);
      sums += select(0, weight, isInGrid(node + direction * unitStep(axis))) * vec2f(1, link.value);
    }
  }
  if (!isUnknown(node)) {
    sums = vec2f(0);
    solution[row] = 0;
  }
  diagonal[row] = sums.x;
  rightSide[row] = sums.y;
}
