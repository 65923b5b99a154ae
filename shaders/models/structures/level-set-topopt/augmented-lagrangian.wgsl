// The augmented Lagrangian of the volume constraint. With c the volume fraction less its target, the speed has the term
// Lambda = lambda + PENALTY c, where lambda is the Lagrange multiplier. Then lambda <- lambda + MULTIPLIER_RATE c.
// The target moves linearly from the volume fraction at which the design began to the one that is asked for.
#include "models/structures/analysis/response.wgsl"
#include "models/structures/level-set-topopt/schedule.wgsl"

struct Goal {
  domainVolume: f32,
  volumeFraction: f32,
  minRate: f32, // The target moves by at least this in an iteration.
  iterations: u32,
}

var<uniform> goal: Goal;
var<uniform> totals: Totals;
var<storage, read_write> schedule: Schedule;
var<storage, read_write> isDone: u32;

const PENALTY = 20.0;
const MULTIPLIER_RATE = 2.0;
const MIN_MULTIPLIER = 0.01;
// From this fraction of the iterations on, the time step decays. The target is reached a little before.
const DECAY_FROM = 0.6;
const DECAY = 0.97;

fn updateMultiplier(item: u32) {
  let fraction = totals.volume / goal.domainVolume;
  if (schedule.iteration == 0) {
    schedule.startFraction = fraction;
  }
  let gap = goal.volumeFraction - schedule.startFraction;
  let rate = max(goal.minRate, abs(gap) / ((DECAY_FROM - 0.05) * f32(goal.iterations)));
  let targetFraction = schedule.startFraction + sign(gap) * min(abs(gap), f32(schedule.iteration + 1) * rate);
  let c = fraction - targetFraction;
  schedule.augmentedMultiplier = max(schedule.multiplier + PENALTY * c, MIN_MULTIPLIER);
  schedule.multiplier = max(schedule.multiplier + MULTIPLIER_RATE * c, MIN_MULTIPLIER);
  schedule.mustReinitialise = schedule.iteration % 2;
}

fn endIteration(item: u32) {
  schedule.mustReinitialise = 0;
  schedule.timeStep *= select(1, DECAY, f32(schedule.iteration) >= DECAY_FROM * f32(goal.iterations));
  schedule.iteration++;
  isDone = u32(schedule.iteration >= goal.iterations);
}
