// The vector updates of conjugate gradients. `work` holds z = M r, and then A p.
#include "ops/solve/cg-state.wgsl"
#include "ops/solve/operand.wgsl"

var<uniform> state: SolverState;
var<uniform> alignment: f32; // r.z
var<storage, read> rightSide: array<Row>;
var<storage, read_write> residual: array<Row>;
var<storage, read_write> direction: array<Row>;
var<storage, read_write> work: array<Row>;

fn findResidual(row: u32) {
  residual[row] = rightSide[row] - rowTimesOperand(row);
}

fn turnDirection(row: u32) {
  direction[row] = work[row] + select(alignment / state.lastAlignment * direction[row], Row(0), state.iterations == 0);
}

// Keeps A p on the way to p.Ap.
fn term(row: u32) -> vec4f {
  let product = rowTimesOperand(row);
  work[row] = product;
  return vec4f(inner(operand[row], product), 0, 0, 0);
}
