// The method of moving asymptotes (Svanberg, 1987) under one constraint g <= 0. Each variable has its two asymptotes at
// the same distance d. For a step s, a function with the derivative f' is approximated by the convex terms
//
//     d^2 (p / (d - s) + q / (d + s)),    p = max(f', 0),    q = max(-f', 0).
//
// With the Lagrange multiplier m, and p0, q0 of the objective and p1, q1 of the constraint, the Lagrangian is least at
//
//     s = d (b - a) / (a + b),    a = sqrt(p0 + m p1),    b = sqrt(q0 + m q1).
//
// m is searched for as a threshold between 0 and 1, which spans the range of log(m), until the approximated g is 0.
#include "lib/threshold.wgsl"
#include "models/structures/optimisation/sensitivity.wgsl"

// `MmaSettings` in src/models/structures/optimisation/mma.ts describes these.
struct Settings {
  minVariable: f32,
  maxVariable: f32,
  minDistance: f32,
  maxDistance: f32,
  minLogMultiplier: f32,
  maxLogMultiplier: f32,
  moveLimit: f32,
  maxApproach: f32,
  convexity: f32,
}

struct Iteration {
  constraintValue: f32,
  resetDistance: f32, // Unless this is 0, d starts afresh at this fraction of the interval of allowed steps.
}

struct Asymptote {
  distance: f32,
  lastStep: f32,
}

// The p and q of one function.
struct Coefficients {
  p: f32,
  q: f32,
}

struct Proposal {
  distance: f32,
  step: f32,
  constraintChange: f32, // The step changes the approximated g by this.
  derivative: f32, // This is the derivative of that change with respect to the threshold.
}

var<uniform> settings: Settings;
var<uniform> iteration: Iteration;
var<uniform> lagrangeMultiplier: Threshold;
var<uniform> largest: Sensitivity; // These are the largest magnitudes over all variables.
var<storage, read> sensitivities: array<Sensitivity>;
var<storage, read_write> variables: array<f32>;
var<storage, read_write> asymptotes: array<Asymptote>;

// The asymptotes close in on a variable that oscillates, and draw back from one that keeps its direction.
const SHRINK = 0.7;
const GROW = 1.2;

fn coefficientsOf(derivative: f32, largestMagnitude: f32) -> Coefficients {
  let regularisation = settings.convexity * (abs(derivative) + 0.01 * largestMagnitude);
  return Coefficients(max(derivative, 0) + regularisation, max(-derivative, 0) + regularisation);
}

fn proposalAt(index: u32) -> Proposal {
  let x = select(variables[index], 0, VARIABLES_ARE_STEPS);
  let minStep = clamp(settings.minVariable - x, -settings.moveLimit, settings.moveLimit);
  let maxStep = clamp(settings.maxVariable - x, -settings.moveLimit, settings.moveLimit);
  let afterReset = iteration.resetDistance * (maxStep - minStep);
  let wanted = select(asymptotes[index].distance, afterReset, iteration.resetDistance > 0);
  let d = clamp(wanted, settings.minDistance, settings.maxDistance);

  let objective = coefficientsOf(sensitivities[index].objective, largest.objective);
  let constraint = coefficientsOf(sensitivities[index].constraint, largest.constraint);
  let m = exp(mix(settings.minLogMultiplier, settings.maxLogMultiplier, lagrangeMultiplier.value));
  let a = sqrt(objective.p + m * constraint.p + 1e-24);
  let b = sqrt(objective.q + m * constraint.q + 1e-24);
  let unclamped = d * (b - a) / (a + b);
  let s = clamp(unclamped, max(minStep, -settings.maxApproach * d), min(maxStep, settings.maxApproach * d));

  // The change of g is formed as a difference, which f32 can resolve. The lanes are the upper and the lower asymptote.
  let nearness = d / vec2f(d - s, d + s);
  let secants = vec2f(constraint.p, -constraint.q) * nearness;
  let stepPerLogMultiplier = d * m * (a / b * constraint.q - b / a * constraint.p) / ((a + b) * (a + b));
  let derivative = dot(secants, nearness) * stepPerLogMultiplier * (settings.maxLogMultiplier - settings.minLogMultiplier);
  return Proposal(d, s, s * (secants[0] + secants[1]), select(0, derivative, s == unclamped));
}

// The maxima of these are `largest`.
fn magnitudeTerms(index: u32) -> vec4f {
  return vec4f(abs(sensitivities[index].objective), abs(sensitivities[index].constraint), 0, 0);
}

// These sum to 1 + g after the step, and to its derivative. The search brings that to 1.
fn constraintTerms(index: u32) -> vec4f {
  let proposal = proposalAt(index);
  let before = select(0, 1 + iteration.constraintValue, index == 0);
  return vec4f(proposal.constraintChange + before, proposal.derivative, 0, 0);
}

fn takeStep(index: u32) {
  let proposal = proposalAt(index);
  let agreement = proposal.step * asymptotes[index].lastStep;
  let factor = select(select(1, SHRINK, agreement < 0), GROW, agreement > 0);
  asymptotes[index] = Asymptote(factor * proposal.distance, proposal.step);
  variables[index] = select(variables[index] + proposal.step, proposal.step, VARIABLES_ARE_STEPS);
}
