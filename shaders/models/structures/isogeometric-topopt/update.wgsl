// The sensitivities of the compliance and of the volume to the level set's coefficients, and their update.
#include "models/structures/isogeometric-topopt/level-set.wgsl"
#include "models/structures/isogeometric-topopt/stiffness.wgsl"
#include "models/structures/optimisation/optimality-criteria.wgsl"
#include "models/structures/optimisation/sensitivity.wgsl"

struct Settings {
  minCoefficient: f32,
  maxCoefficient: f32,
  gamma: f32, // This is the width of the smoothed delta.
}

var<uniform> settings: Settings;
var<uniform> multiplierGuess: f32;
var<storage, read> displacements: array<vec2f>;
var<storage, read_write> integrands: array<Sensitivity>; // These lie at the Gauss points.
var<storage, read_write> sensitivities: array<Sensitivity>;

const DAMPING = 0.3;
// In a step y changes by at most this fraction of itself.
const MOVE_LIMIT = 0.05;

// Finds -W delta(Phi) and delta(Phi) at a Gauss point. Each load case after the first adds its W. That is taken at the
// span's own modulus, since with the solid's the void would seem to work hardest.
fn addIntegrand(item: u32) {
  let span = i32(item) / PER_SPAN;
  let first = columnAndRow(span, spans.cells.x);
  var phi = 0.0;
  var gradient = mat2x2f();
  for (var local = 0; local < PER_SPAN; local++) {
    let control = controlIndex(first + columnAndRow(local, PER_SIDE));
    let shape = shapeSampleAt(span, i32(item) % PER_SPAN, local);
    let displacement = displacements[control] - displacements[controlIndex(first)];
    phi += shape.value * coefficients[control];
    gradient += mat2x2f(displacement * shape.gradient.x, displacement * shape.gradient.y);
  }
  let voigtStrain = vec3f(gradient[0].x, gradient[1].y, gradient[0].y + gradient[1].x);
  let dilatation = voigtStrain.x + voigtStrain.y;
  let energy = lame.lambda * dilatation * dilatation + lame.mu * dot(voigtStrain * voigtStrain, vec3f(2, 2, 1));
  // The long tails of this delta are what opens new holes. Its factor 1 / pi cancels in the update.
  let designable = spanBounds[span].maxFraction - spanBounds[span].minFraction;
  let delta = designable * settings.gamma / (phi * phi + settings.gamma * settings.gamma);
  let earlier = select(integrands[item].objective, 0, IS_FIRST_CASE);
  integrands[item] = Sensitivity(earlier - delta * spanModuli[span] * energy, delta);
}

// Integrates both against the shape function of one control point.
fn integrateSensitivity(index: u32) {
  let control = columnAndRow(i32(index), controlCounts().x);
  var total = Sensitivity();
  for (var local = 0; local < PER_SPAN; local++) {
    let span = control - columnAndRow(local, PER_SIDE);
    for (var point = 0; point < PER_SPAN && isSpan(span); point++) {
      let shape = shapeSampleAt(spanIndex(span), point, local);
      let integrand = integrands[spanIndex(span) * PER_SPAN + point];
      total = addSensitivities(total, scaleSensitivity(shape.volume * shape.value, integrand));
    }
  }
  sensitivities[index] = total;
}

// A multiplicative update cannot change a sign, so it acts on y, the coefficient's place in its range from 0 to 1.
fn findTrial(control: u32) {
  let width = settings.maxCoefficient - settings.minCoefficient;
  let y = (coefficients[control] - settings.minCoefficient) / width;
  let sensitivity = sensitivities[control];
  let ratio = -sensitivity.objective / max(multiplierGuess * sensitivity.constraint, 1e-30);
  let moveLimit = select(0, MOVE_LIMIT, sensitivity.constraint > 0);
  let updated = optimalityCriteria(y, ratio, DAMPING, max((1 - moveLimit) * y, 1e-4), min((1 + moveLimit) * y, 1));
  trials[control] = TrialValue(width * updated.value + settings.minCoefficient, width * updated.derivative);
}

fn acceptTrial(control: u32) {
  coefficients[control] = trials[control].value;
}
