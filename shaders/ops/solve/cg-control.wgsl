// Decides whether conjugate gradients goes on. It goes by the recursive residual, which f32 does not hold up.
#include "lib/progress.wgsl"
#include "ops/solve/cg-state.wgsl"

struct Rule {
  threshold: f32,
  limit: u32,
}

var<uniform> rule: Rule;
var<uniform> alignment: f32;
var<uniform> curvature: f32;
var<storage, read_write> state: SolverState;

fn judge(isSound: bool) {
  let hasConverged = abs(alignment) <= rule.threshold;
  let canGoOn = isSound && alignment > 0 && alignment < 1e30 && state.iterations < rule.limit;
  if (!hasConverged && !canGoOn) {
    raiseFault(NOT_CONVERGED);
  }
  state.alignment = alignment;
  state.running = u32(!hasConverged && !hasFailed());
}

fn judgeGuess(item: u32) {
  state = SolverState();
  judge(true);
}

fn judgeIteration(item: u32) {
  if (state.running != 0) {
    state.iterations++;
    state.turn = alignment / state.alignment;
    judge(curvature > 0);
  }
}
