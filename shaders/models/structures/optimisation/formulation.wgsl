// The sensitivities of an optimiser's objective and of its aggregated constraint. Each is a weighted sum of those of
// the responses.
#include "models/structures/analysis/response.wgsl"
#include "models/structures/optimisation/sensitivity.wgsl"

struct ResponseWeights {
  volume: f32,
  compliance: f32,
  stress: f32,
  buckling: f32,
}

// The derivatives of an element's material with respect to its density.
struct MaterialDerivatives {
  volume: f32,
  modulus: f32,
  yieldStressFactor: f32, // This factor scales the stress in the stress constraint.
  bucklingStressFactor: f32, // This one scales it in the geometric stiffness.
}

var<uniform> objectiveWeights: ResponseWeights;
var<uniform> constraintWeights: ResponseWeights;
var<storage, read> responses: array<ElementResponse>;
var<storage, read> stressPartials: array<Partials>;
var<storage, read> bucklingPartials: array<Partials>;

fn chainRule(partials: Partials, modulus: f32, stressFactor: f32) -> f32 {
  return dot(vec2f(partials.modulus, partials.stressFactor), vec2f(modulus, stressFactor));
}

fn weightVector(weights: ResponseWeights) -> vec4f {
  return vec4f(weights.volume, weights.compliance, weights.stress, weights.buckling);
}

// Gives the sensitivity to the density of one element.
fn densitySensitivity(index: u32, derivatives: MaterialDerivatives) -> Sensitivity {
  let compliance = -responses[index].energy * derivatives.modulus;
  let stress = chainRule(stressPartials[index], derivatives.modulus, derivatives.yieldStressFactor);
  let buckling = chainRule(bucklingPartials[index], derivatives.modulus, derivatives.bucklingStressFactor);
  let weights = mat2x4f(weightVector(objectiveWeights), weightVector(constraintWeights));
  let sums = vec4f(derivatives.volume, compliance, stress, buckling) * weights;
  return Sensitivity(sums[0], sums[1]);
}
