// Smooths A x = b by weighted l1 Jacobi sweeps: x += ω S (b - A x), where ω is the weight and S is 1 over the sum of
// the magnitudes in each row. The eigenvalues of S A are then at most 1, so they need not be estimated.
#include "ops/solve/operand.wgsl"

struct Smoothing {
  weight: f32,
}

var<uniform> smoothing: Smoothing;
var<storage, read> rightSide: array<Row>;
var<storage, read_write> smoothed: array<Row>;

fn sweepFromZero(row: u32) {
  smoothed[row] = smoothing.weight * smoothingScale(row) * rightSide[row];
}

fn sweep(row: u32) {
  smoothed[row] = operand[row] + smoothing.weight * smoothingScale(row) * (rightSide[row] - rowTimesOperand(row));
}

fn findResidual(row: u32) {
  smoothed[row] = rightSide[row] - rowTimesOperand(row);
}
