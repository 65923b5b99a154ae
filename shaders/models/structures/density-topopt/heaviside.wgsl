// The smoothed Heaviside projection of the filtered density x, about 1/2, with the sharpness beta:
//
//     rho = 1/2 + tanh(beta (x - 1/2)) / (2 tanh(beta / 2))
#include "models/structures/density-topopt/continuation.wgsl"
#include "models/structures/design/filtered-density.wgsl"

struct Density {
  value: f32,
  derivative: f32, // This is taken with respect to the filtered density.
}

var<uniform> continuation: Continuation;

fn projectedDensity(index: u32) -> Density {
  let x = filteredDensity(index);
  if (!PROJECTS) {
    return Density(x, 1);
  }
  let beta = select(continuation.beta, continuation.solvedBeta, USES_SOLVED_BETA);
  let tangent = tanh(beta * (x - 0.5));
  let range = 2 * tanh(beta / 2);
  return Density(saturate(0.5 + tangent / range), beta * (1 - tangent * tangent) / range);
}
