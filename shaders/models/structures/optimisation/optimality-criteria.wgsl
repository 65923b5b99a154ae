// The optimality criteria update of a variable x, for an objective J under a constraint on the volume V:
//
//     x <- clamp(x B^damping, lower, upper),    B = -(dJ/dx) / (Lambda dV/dx)
//
// The Lagrange multiplier Lambda is searched for as a threshold t between 0 and 1, which stands for
// Lambda = Lambda0 exp(LOG_MULTIPLIER_RANGE (t - 1/2)). The caller chooses Lambda0.
#include "lib/threshold.wgsl"

struct UpdatedVariable {
  value: f32,
  derivative: f32, // This is taken with respect to t, for Newton's method.
}

var<uniform> lagrangeMultiplier: Threshold;

const LOG_MULTIPLIER_RANGE = 40.0;

// `ratio` is B at Lambda = Lambda0.
fn optimalityCriteria(x: f32, ratio: f32, damping: f32, lower: f32, upper: f32) -> UpdatedVariable {
  let logRatio = log(clamp(ratio, 1e-30, 1e20)) + LOG_MULTIPLIER_RANGE * (0.5 - lagrangeMultiplier.value);
  let unclamped = x * exp(damping * logRatio);
  let value = clamp(unclamped, lower, upper);
  return UpdatedVariable(value, select(0, -damping * LOG_MULTIPLIER_RANGE * unclamped, value == unclamped));
}
