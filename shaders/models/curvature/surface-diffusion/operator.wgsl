// Applies the matrix 1 + dt η Δ² to a vector on the tube.
#include "models/curvature/surface-diffusion/stencil.wgsl"
#include "ops/solve/operand.wgsl"

fn rowTimesOperand(row: u32) -> f32 {
  findLines(nodeOfRow(row));
  var sum = 0.0;
  @unroll for (var tap = 0; tap < TAP_COUNT; tap++) {
    let other = rows[lines[PLACES[tap] % 5].x + lines[PLACES[tap] / 5 % 5].y + lines[PLACES[tap] / 25].z];
    sum += TAPS[tap] * select(operand[select(other, row, other == NO_ROW)], 0, other == NO_ROW);
  }
  return operand[row] + clock.dt * smoothing.eta * sum;
}
