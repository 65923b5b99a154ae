// Weighted Jacobi sweeps, scaled by the rows' magnitudes, which bounds the eigenvalues by 1 without an estimate.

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
