// Takes the filtered density x to material, and the sensitivities back. The Heaviside projection about eta is
//
//     rho = (tanh(beta (x - eta)) + tanh(beta eta)) / (tanh(beta (1 - eta)) + tanh(beta eta)).
//
// SIMP then gives the modulus Emin + (1 - Emin) rho^penalty, and the stress factor rho^stressPenalty.
#include "lib/threshold.wgsl"
#include "models/structures/design/filtered-density.wgsl"
#include "models/structures/optimisation/formulation.wgsl"

struct Continuation {
  beta: f32,
  penalty: f32,
  stressPenalty: f32,
}

struct Density {
  value: f32,
  derivative: f32, // This is taken with respect to the filtered density.
  etaDerivative: f32,
}

var<uniform> continuation: Continuation;
var<uniform> eta: Threshold;
var<storage, read_write> indicator: array<f32>;
var<storage, read_write> fractions: array<f32>;
var<storage, read_write> moduli: array<f32>;
var<storage, read_write> stressFactors: array<f32>;
var<storage, read_write> sensitivities: array<Sensitivity>;

// Beyond 15 the tangent is 1 in f32, and the clamp keeps its exponentials from overflowing.
fn tanhAt(x: f32) -> f32 {
  return tanh(clamp(continuation.beta * (x - eta.value), -15, 15));
}

// Gives the derivative of `tanhAt` with respect to x, from its value.
fn tanhDerivative(value: f32) -> f32 {
  return continuation.beta * (1 - value * value);
}

fn projectedDensity(index: u32) -> Density {
  if (!PROJECTS) {
    return Density(filteredDensity(index), 1, 0);
  }
  let here = tanhAt(filteredDensity(index));
  let atZero = tanhAt(0);
  let atOne = tanhAt(1);
  let range = atOne - atZero;
  let density = (here - atZero) / range;
  let etaDerivative = (mix(tanhDerivative(atZero), tanhDerivative(atOne), density) - tanhDerivative(here)) / range;
  return Density(saturate(density), tanhDerivative(here) / range, etaDerivative);
}

// WGSL leaves pow(0, y) undefined.
fn power(density: f32, exponent: f32) -> f32 {
  return pow(max(density, 1e-5), exponent);
}

fn designableVolume(index: u32) -> f32 {
  let element = elements[index];
  return (element.maxDensity - element.minDensity) * element.volume;
}

// These sum to the volume before the projection.
fn filteredVolumeTerms(index: u32) -> vec4f {
  return vec4f(designableVolume(index) * filteredDensity(index), 0, 0, 0);
}

// These sum to the volume after the projection, and to its derivative with respect to eta.
fn projectedVolumeTerms(index: u32) -> vec4f {
  let density = projectedDensity(index);
  return vec4f(designableVolume(index) * density.value, designableVolume(index) * density.etaDerivative, 0, 0);
}

// The stress factor has no floor, or the void would buckle.
fn interpolateMaterial(index: u32) {
  let element = elements[index];
  let density = projectedDensity(index).value;
  fractions[index] = withinBounds(element, density);
  indicator[index] = withinBounds(element, filteredDensity(index));
  moduli[index] = mix(VOID_MODULUS, 1, withinBounds(element, power(density, continuation.penalty)));
  stressFactors[index] = withinBounds(element, power(density, continuation.stressPenalty));
}

// Finds the sensitivity with respect to H x, which the filter's transpose then takes to the design variables.
// Eta is held constant, even where it is chosen to keep the volume.
fn findSensitivity(index: u32) {
  let element = elements[index];
  let density = projectedDensity(index);
  var derivatives = MaterialDerivatives();
  derivatives.volume = element.volume;
  derivatives.modulus = (1 - VOID_MODULUS) * (continuation.penalty * power(density.value, continuation.penalty - 1));
  derivatives.bucklingStressFactor = continuation.stressPenalty * power(density.value, continuation.stressPenalty - 1);
  let chain = (element.maxDensity - element.minDensity) * density.derivative / element.filterWeight;
  sensitivities[index] = scaleSensitivity(chain, densitySensitivity(index, derivatives));
}

// The filter's transpose spreads sensitivities on to passive elements, whose variables must stay as they are.
fn zeroPassiveSensitivity(index: u32) {
  sensitivities[index] = scaleSensitivity(f32(isDesignable(elements[index])), sensitivities[index]);
}
