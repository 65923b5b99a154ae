// The solver multiplies by the assembled matrix with this.
#include "models/curvature/pum-level-set/matrix.wgsl"
#include "ops/solve/operand.wgsl"

var<storage, read> matrix: array<MatrixEntry>;

fn rowTimesOperand(row: u32) -> f32 {
  var sum = 0.0;
  for (var entry = row * ROW_LENGTH; entry < (row + 1) * ROW_LENGTH; entry++) {
    sum += matrix[entry].value * operand[matrix[entry].column];
  }
  return sum;
}
