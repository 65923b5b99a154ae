// Updates the design variables x by the optimality criteria. The constraint is the volume V.
#include "models/structures/density-topopt/continuation.wgsl"
#include "models/structures/density-topopt/weighted-sums.wgsl"
#include "models/structures/design/filtered-density.wgsl"
#include "models/structures/optimisation/optimality-criteria.wgsl"
#include "models/structures/optimisation/sensitivity.wgsl"

var<uniform> continuation: Continuation;
var<uniform> weightedSums: WeightedSums;
var<storage, read> design: array<f32>;
var<storage, read> sensitivities: array<Sensitivity>;
var<storage, read_write> next: array<f32>;

// This exponent gives the square root of the usual update.
const DAMPING = 0.5;
// Below this a variable could never grow again.
const MIN_VARIABLE = 1e-12;

// The criteria need an objective that falls as material is added. The few sensitivities of the other sign are dropped.
fn descentAt(index: u32) -> f32 {
  return max(-sensitivities[index].objective, 0);
}

fn updatedVariable(index: u32) -> UpdatedVariable {
  let x = design[index];
  let volumeDerivative = max(sensitivities[index].constraint, 1e-20);
  // This is B = -(dJ/dx) / (Lambda0 dV/dx) for the objective J, where Lambda0 is the ratio of the `WeightedSums`.
  let ratio = descentAt(index) / max(weightedSums.objective, 1e-30) * weightedSums.volume / volumeDerivative;
  // A sharp projection magnifies each change, so the move limit shrinks with beta.
  let moveLimit = select(0, min(MOVE_LIMIT, 0.4 / continuation.solvedBeta), isDesignable(elements[index]));
  return optimalityCriteria(x, ratio, DAMPING, max(min(x, MIN_VARIABLE), x - moveLimit), min(1, x + moveLimit));
}

// These sum to the `WeightedSums`.
fn weightedSumTerms(index: u32) -> vec4f {
  let objective = design[index] * descentAt(index);
  let volume = design[index] * max(sensitivities[index].constraint, 0);
  return vec4f(objective, volume, 0, 0);
}

// These sum to x dV/dx after the update, and to its derivative for the search of the multiplier.
fn volumeTerms(index: u32) -> vec4f {
  let x = updatedVariable(index);
  let volumeDerivative = sensitivities[index].constraint;
  return vec4f(volumeDerivative * x.value, volumeDerivative * x.derivative, 0, 0);
}

// Stores the updated variable, and gives the size of its change as the term of a maximum.
fn applyUpdate(index: u32) -> vec4f {
  let updated = updatedVariable(index).value;
  next[index] = updated;
  return vec4f(abs(updated - design[index]), 0, 0, 0);
}
