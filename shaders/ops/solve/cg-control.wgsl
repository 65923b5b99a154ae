// Decides whether conjugate gradients goes on. It tests the recursively updated residual, because rounding in f32 keeps
// the true one from falling as far.
#include "lib/progress.wgsl"
#include "ops/solve/cg-state.wgsl"

struct StopRule {
  squaredTolerance: f32,
  maxIterations: u32,
}

struct SquaredNorms {
  residual: f32, // This is r·r.
  energy: f32, // This is b·x, the square of the solution's energy norm.
  rightSide: f32, // This is b·b.
}

var<uniform> rule: StopRule;
var<uniform> residualProduct: f32; // This is r·z.
var<uniform> curvature: f32; // This is p·Ap.
var<uniform> norms: SquaredNorms;
var<storage, read_write> state: SolverState;

const OVERFLOW = 1e30;

fn beginSolve(item: u32) {
  state = SolverState(1, 0, 0, 0);
}

fn testEnergy(item: u32) {
  endIteration(abs(residualProduct), 1);
}

fn testRelativeEnergy(item: u32) {
  endIteration(abs(residualProduct), norms.energy);
}

fn testRelativeResidual(item: u32) {
  endIteration(norms.residual, norms.rightSide);
}

fn endIteration(squaredError: f32, squaredScale: f32) {
  if (state.running == 0) {
    return;
  }
  let iterations = state.iterations + 1;
  let hasConverged = squaredError <= rule.squaredTolerance * squaredScale && squaredScale < OVERFLOW;
  let isPositiveDefinite = curvature > 0 && residualProduct > 0;
  let canContinue = isPositiveDefinite && residualProduct < OVERFLOW && iterations < rule.maxIterations;
  if (!hasConverged && !canContinue) {
    raiseFault(NOT_CONVERGED);
  }
  state = SolverState(u32(!hasConverged && !hasFailed()), iterations, residualProduct, u32(hasConverged));
}
