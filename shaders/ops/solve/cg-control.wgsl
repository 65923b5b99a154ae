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
var<uniform> norms: vec3f; // r.r, b.x and b.b
var<storage, read_write> state: SolverState;

fn begin(item: u32) {
  state = SolverState(1, 0, 0, 0);
}

fn judge(item: u32) {
  if (state.running == 0) {
    return;
  }
  let iterations = state.iterations + 1;
  let error = array(vec2f(abs(alignment), 1), vec2f(abs(alignment), norms.y), norms.xz)[MEASURE];
  let hasConverged = error.x <= rule.threshold * error.y && error.y < 1e30;
  let canGoOn = curvature > 0 && alignment > 0 && alignment < 1e30 && iterations < rule.limit;
  if (!hasConverged && !canGoOn) {
    raiseFault(NOT_CONVERGED);
  }
  state = SolverState(u32(!hasConverged && !hasFailed()), iterations, alignment, u32(hasConverged));
}
