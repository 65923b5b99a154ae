// SIMP gives the density rho the modulus E = Emin + (1 - Emin) rho^p, where Emin is VOID_MODULUS and p is the penalty.
// If RELAXES_STRESS, the stress is sqrt(rho) times that of the solid, and otherwise E times that.
#include "models/structures/analysis/response.wgsl"
#include "models/structures/density-topopt/heaviside.wgsl"
#include "models/structures/optimisation/sensitivity.wgsl"

struct Exponents {
  penalty: f32,
  stress: f32, // This is b of the stress integral G, the integral of stress^b.
}

var<uniform> exponents: Exponents;
var<storage, read> responses: array<ElementResponse>;
var<storage, read_write> indicator: array<f32>;
var<storage, read_write> fractions: array<f32>;
var<storage, read_write> moduli: array<f32>;
var<storage, read_write> stressFactors: array<f32>;
var<storage, read_write> sensitivities: array<Sensitivity>;

// WGSL leaves pow(0, y) undefined.
fn power(density: f32, exponent: f32) -> f32 {
  return pow(max(density, 1e-9), exponent);
}

// The penalty is on the design alone, so an element that the design domain cuts keeps its fraction of the stiffness.
fn interpolateMaterial(index: u32) {
  let element = elements[index];
  let density = projectedDensity(index).value;
  fractions[index] = withinBounds(element, density);
  indicator[index] = withinBounds(element, filteredDensity(index));
  moduli[index] = mix(VOID_MODULUS, 1, withinBounds(element, power(density, exponents.penalty)));
  stressFactors[index] = select(moduli[index], withinBounds(element, power(density, 0.5)), RELAXES_STRESS);
}

fn modulusDerivative(density: f32) -> f32 {
  return (1 - VOID_MODULUS) * exponents.penalty * power(density, exponents.penalty - 1);
}

// Takes the derivative of the objective with respect to rho, and that of the volume, back to H x.
fn storeSensitivity(index: u32, density: Density, objective: f32) {
  let element = elements[index];
  let chain = (element.maxDensity - element.minDensity) * density.derivative / element.filterWeight;
  sensitivities[index] = scaleSensitivity(chain, Sensitivity(objective, element.volume));
}

// dc/drho = -dE/drho u.K0 u
fn complianceSensitivity(index: u32) {
  let density = projectedDensity(index);
  storeSensitivity(index, density, -(modulusDerivative(density.value) * responses[index].energy));
}

// dG/drho = dE/drho w.K0 u + b G_e / s ds/drho, with the adjoint w, the element's term G_e and its stress factor s.
fn stressSensitivity(index: u32) {
  let density = projectedDensity(index);
  let response = responses[index];
  let stressFactor = max(1e-9, withinBounds(elements[index], power(density.value, 0.5)));
  let throughModulus = modulusDerivative(density.value) * response.adjointProduct;
  let throughFactor = exponents.stress * response.stressIntegral / stressFactor * 0.5 * power(density.value, -0.5);
  storeSensitivity(index, density, throughModulus + throughFactor);
}
