// The two scalar stages of an update: one sets its target volume, and the other tests for convergence.
#include "models/structures/analysis/response.wgsl"
#include "models/structures/density-topopt/continuation.wgsl"
#include "models/structures/density-topopt/weighted-sums.wgsl"

struct Goal {
  volume: f32,
  finalBeta: f32,
}

var<uniform> goal: Goal;
var<uniform> totals: Totals;
var<uniform> weightedSums: WeightedSums;
var<uniform> maxChange: f32;
var<storage, read_write> continuation: Continuation;
var<storage, read_write> targetVolume: f32;
var<storage, read_write> isDone: u32;

const CHANGE_TOLERANCE = 0.01;
const VOLUME_TOLERANCE = 1e-3;
const MAX_STEPS_AT_BETA = 30;

// The volume is linearised in x, so the sum of x dV/dx must change by the present error of the volume. The filter is
// linear, so without a projection this is exact. With one, each update corrects the error of the last.
fn setTargetVolume(item: u32) {
  continuation.solvedBeta = continuation.beta;
  targetVolume = max(0, weightedSums.volume + (goal.volume - totals.volume));
}

// A stage of the continuation ends when the design has converged, or with a projection after MAX_STEPS_AT_BETA steps.
// Beta then doubles, or the run ends if it has reached its final value.
fn testConvergence(item: u32) {
  continuation.stepsAtBeta++;
  let hasConverged = maxChange < CHANGE_TOLERANCE && abs(goal.volume - totals.volume) < VOLUME_TOLERANCE * goal.volume;
  let endsStage = hasConverged || (goal.finalBeta > 1 && continuation.stepsAtBeta >= MAX_STEPS_AT_BETA);
  isDone = u32(endsStage && continuation.beta >= goal.finalBeta);
  if (endsStage && isDone == 0) {
    continuation = Continuation(2 * continuation.beta, continuation.beta, 0);
  }
}
