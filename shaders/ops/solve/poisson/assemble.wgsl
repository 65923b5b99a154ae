// Assembles the diagonal and the right side of (a - Δ) u = f. An edge that the boundary cuts at the fraction θ of its
// length h adds 1 / (θ h²) to its node's diagonal, and the Dirichlet value times that to the right side. It changes no
// other entry, so the matrix stays symmetric, and only its diagonal has to be stored.
#include "ops/solve/poisson/cut-cells.wgsl"

var<storage, read_write> diagonal: array<f32>; // This is 0 at a node that is no unknown.
var<storage, read_write> rightSide: array<f32>;
var<storage, read_write> solution: array<f32>;

fn assembleRow(row: u32) {
  let node = cellAt(row);
  var diagonalSum = poissonAbsorption(row);
  var rightSideSum = poissonSource(row);
  @unroll for (var axis = 0; axis < DIMENSIONS; axis++) {
    @unroll for (var side = 0; side < 2; side++) {
      const direction = 2 * side - 1;
      let link = linkFrom(node, axis, direction);
      let weightInGrid = 1 / (link.fraction * grid.spacing[axis] * grid.spacing[axis]);
      let weight = select(0, weightInGrid, isInGrid(node + direction * unitStep(axis)));
      diagonalSum += weight;
      rightSideSum += weight * link.value;
    }
  }
  if (!isUnknown(node)) {
    diagonalSum = 0;
    rightSideSum = 0;
    solution[row] = 0;
  }
  diagonal[row] = diagonalSum;
  rightSide[row] = rightSideSum;
}
