var<storage, read> diagonal: array<f32>;
var<storage, read> residual: array<f32>;
var<storage, read_write> result: array<f32>;

fn divideRow(row: u32) {
  result[row] = residual[row] / diagonal[row];
}
