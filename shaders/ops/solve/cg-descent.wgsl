// The step of conjugate gradients along its direction. `work` holds A p.
#include "ops/solve/cg-state.wgsl"

var<uniform> state: SolverState;
var<uniform> alignment: f32; // r.z
var<uniform> curvature: f32; // p.Ap
var<storage, read> rightSide: array<Row>;
var<storage, read> direction: array<Row>;
var<storage, read> work: array<Row>;
var<storage, read_write> guess: array<Row>;
var<storage, read_write> correction: array<Row>;
var<storage, read_write> residual: array<Row>;

fn descend(row: u32) {
  let distance = select(0, alignment / curvature, curvature > 0);
  correction[row] += distance * direction[row];
  residual[row] -= distance * work[row];
}

// Takes the step on the way to r.r, b.x and b.b.
fn term(row: u32) -> vec4f {
  descend(row);
  let wanted = rightSide[row];
  return vec4f(inner(residual[row], residual[row]), inner(wanted, guess[row] + correction[row]), inner(wanted, wanted), 0);
}

// It leaves the correction zero for the next solve.
fn addCorrection(row: u32) {
  guess[row] = select(guess[row], guess[row] + correction[row], state.hasConverged != 0);
  correction[row] = Row(0);
}
