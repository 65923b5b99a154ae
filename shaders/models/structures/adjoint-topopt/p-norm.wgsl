// The p-norm (sum of (r s)^p)^(1/p) of the von Mises stresses s at the elements' centres, with their relaxation factors r.
#include "models/structures/analysis/adjoint.wgsl"

struct Norm {
  exponent: f32,
}

var<uniform> norm: Norm;
// Stresses are divided by this, so that no power can overflow. It is the peak for the norm, and the norm for its derivative.
var<uniform> referenceStress: f32;
var<storage, read> relaxation: array<f32>;

fn centreVonMises(index: u32) -> f32 {
  return sqrt(vonMisesSquared(centreStressOf(elementAt(index))));
}

fn relativeStress(index: u32, stress: f32) -> f32 {
  return max(1e-6, relaxation[index] * stress / max(referenceStress, 1e-20));
}

fn peakTerms(index: u32) -> vec4f {
  return vec4f(relaxation[index] * centreVonMises(index), 0, 0, 0);
}

fn powerTerms(index: u32) -> vec4f {
  return vec4f(pow(relativeStress(index, centreVonMises(index)), norm.exponent), 0, 0, 0);
}

// The derivative of the norm with respect to r s is (r s / norm)^(p - 1). That of s with respect to the stress tensor
// is 3/2 times its deviator, over s.
fn differentiatePNorm(index: u32) {
  let tensor = centreStressOf(elementAt(index));
  let stress = sqrt(vonMisesSquared(tensor));
  let weight = pow(relativeStress(index, stress), norm.exponent - 1);
  stressDerivatives[index] = weight * relaxation[index] * 1.5 / max(stress, 1e-20) * deviatorOf(tensor);
  partials[index].stressFactor += weight * stress;
}
