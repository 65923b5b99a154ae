// The vector updates of conjugate gradients. `work` holds z = M r, and then A p.
#include "ops/solve/cg-state.wgsl"
#include "ops/solve/operand.wgsl"

var<uniform> state: SolverState;
var<uniform> alignment: f32; // r.z
var<uniform> curvature: f32; // p.Ap
var<storage, read> rightSide: array<f32>;
var<storage, read_write> solution: array<f32>;
var<storage, read_write> residual: array<f32>;
var<storage, read_write> direction: array<f32>;
var<storage, read_write> work: array<f32>;

fn findResidual(row: u32) {
  residual[row] = rightSide[row] - rowTimesOperand(row);
}

fn turnDirection(row: u32) {
  direction[row] = work[row] + select(alignment / state.lastAlignment * direction[row], 0, state.iterations == 0);
}

// Keeps A p on the way to p.Ap.
fn term(row: u32) -> vec4f {
  let product = rowTimesOperand(row);
  work[row] = product;
  return vec4f(operand[row] * product, 0, 0, 0);
}

fn descend(row: u32) {
  let distance = select(0, alignment / curvature, curvature > 0);
  solution[row] += distance * direction[row];
  residual[row] -= distance * work[row];
}
