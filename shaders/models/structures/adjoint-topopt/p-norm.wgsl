// The p-norm of the relaxed von Mises stresses at the elements' centres.
#include "models/structures/analysis/adjoint.wgsl"

struct Power {
  exponent: f32,
}

var<uniform> power: Power;
var<uniform> reference: f32; // the peak, or the norm, by which no power can overflow
var<storage, read> relaxed: array<f32>;

fn relativeStress(index: u32, stress: f32) -> f32 {
  return max(1e-6, relaxed[index] * stress / max(reference, 1e-20));
}

fn term(index: u32) -> vec4f {
  let stress = sqrt(vonMisesSquared(centreStressOf(elementAt(index))));
  return vec4f(select(pow(relativeStress(index, stress), power.exponent), relaxed[index] * stress, PEAK), 0, 0, 0);
}

fn weighStress(index: u32) {
  let tensor = centreStressOf(elementAt(index));
  let stress = sqrt(vonMisesSquared(tensor));
  let weight = pow(relativeStress(index, stress), power.exponent - 1);
  byStress[index] = weight * relaxed[index] * 1.5 / max(stress, 1e-20) * deviatorOf(tensor);
  partials[index].y += weight * stress;
}
