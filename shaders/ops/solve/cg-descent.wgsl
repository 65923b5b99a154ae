// Takes the step of conjugate gradients along the direction p: x += α p and r -= α A p, with α = r·z / p·Ap.
#include "ops/solve/cg-state.wgsl"

var<uniform> state: SolverState;
var<uniform> residualProduct: f32; // This is r·z.
var<uniform> curvature: f32; // This is p·Ap.
var<storage, read> rightSide: array<Row>;
var<storage, read> direction: array<Row>;
var<storage, read> work: array<Row>; // This holds A p.
var<storage, read_write> guess: array<Row>;
var<storage, read_write> correction: array<Row>; // The steps are added to this.
var<storage, read_write> residual: array<Row>;

fn descend(row: u32) {
  let stepLength = select(0, residualProduct / curvature, curvature > 0);
  correction[row] += stepLength * direction[row];
  residual[row] -= stepLength * work[row];
}

// Takes the step, and gives the terms of the `SquaredNorms` of cg-control.wgsl.
fn term(row: u32) -> vec4f {
  descend(row);
  let b = rightSide[row];
  let squaredResidual = inner(residual[row], residual[row]);
  let energy = inner(b, guess[row] + correction[row]);
  let squaredRightSide = inner(b, b);
  return vec4f(squaredResidual, energy, squaredRightSide, 0);
}

// Accepts the summed steps if the solve has converged, and clears them for the next one.
fn addCorrection(row: u32) {
  guess[row] = select(guess[row], guess[row] + correction[row], state.hasConverged != 0);
  correction[row] = Row(0);
}
