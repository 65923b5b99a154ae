#include "models/curvature/pum-level-set/stencil.wgsl"
#include "ops/solve/operand.wgsl"

var<storage, read> taps: array<Tap>;

fn rowTimesOperand(row: u32) -> f32 {
  var sum = 0.0;
  for (var tap = row * TAPS; tap < (row + 1) * TAPS; tap++) {
    sum += taps[tap].coefficient * operand[taps[tap].row];
  }
  return sum;
}
