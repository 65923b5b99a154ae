// Applies the Jacobi preconditioner.
var<storage, read> diagonal: array<f32>;
var<storage, read> residual: array<f32>;
var<storage, read_write> result: array<f32>;

fn divideByDiagonal(row: u32) {
  result[row] = residual[row] / diagonal[row];
}
