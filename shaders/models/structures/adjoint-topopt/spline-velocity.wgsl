// Takes the level set phi to material, and the sensitivities from the elements' densities to the coefficients of the
// normal speed, which is a tensor-product cubic B-spline.
#include "models/structures/design/level-set-design.wgsl"
#include "models/structures/design/splines.wgsl"
#include "models/structures/optimisation/formulation.wgsl"

struct Spline {
  counts: vec2i, // The spline has so many coefficients along each axis.
}

struct Density {
  value: f32,
  derivative: f32, // This is taken with respect to an outward move of the boundary.
}

var<uniform> spline: Spline;
var<storage, read> basisTable: array<BasisValues>; // This has an entry for each column of elements, and then each row.
var<storage, read> coefficients: array<f32>;
var<storage, read_write> fractions: array<f32>;
var<storage, read_write> moduli: array<f32>;
var<storage, read_write> stressFactors: array<f32>;
var<storage, read_write> relaxation: array<f32>;
var<storage, read_write> elementSensitivities: array<Sensitivity>;
var<storage, read_write> sensitivities: array<Sensitivity>;
var<storage, read_write> speeds: array<f32>;

// The Heaviside step is smoothed over a cell to each side: H = 1/2 + 3/4 (t - t^3 / 3), with t = -phi.
fn densityAt(index: u32) -> Density {
  let cell = cellOfElement(index);
  let bounds = elementBounds[index];
  let t = clamp(-levelSet[indexOf(cell)], -1, 1);
  let heaviside = saturate(0.5 + 0.75 * (t - t * t * t / 3));
  let derivative = (bounds.maxFraction - bounds.minFraction) * 0.75 * (1 - t * t) * length(gradientAt(cell));
  return Density(mix(bounds.minFraction, bounds.maxFraction, heaviside), derivative);
}

// The stress is relaxed by the root of the density. With the density itself, thin grey cuts would hide their stress, and
// with no relaxation the stress of the void would dominate.
fn interpolateMaterial(index: u32) {
  let density = densityAt(index).value;
  fractions[index] = density;
  moduli[index] = mix(VOID_MODULUS, 1, density);
  stressFactors[index] = moduli[index];
  relaxation[index] = sqrt(density);
}

// Finds the sensitivity to the normal speed at one element.
fn findElementSensitivity(index: u32) {
  let density = densityAt(index);
  var derivatives = MaterialDerivatives();
  derivatives.volume = elementBounds[index].volume;
  derivatives.modulus = 1 - VOID_MODULUS;
  derivatives.yieldStressFactor = 0.5 * inverseSqrt(max(density.value, 1e-12));
  derivatives.bucklingStressFactor = 1;
  elementSensitivities[index] = scaleSensitivity(density.derivative, densitySensitivity(index, derivatives));
}

// Gives the value of one B-spline on a column or a row of elements.
fn basisValue(line: i32, basisIndex: i32) -> f32 {
  let offset = basisIndex - i32(basisTable[line].first);
  return select(0, basisTable[line].values[clamp(offset, 0, 3)], offset >= 0 && offset < 4);
}

// Sums the elements' sensitivities over the support of one coefficient's B-spline.
fn findCoefficientSensitivity(index: u32) {
  let coefficient = vec2i(i32(index) % spline.counts.x, i32(index) / spline.counts.x);
  // A cubic spline has 3 fewer knot spans than coefficients, and the function k covers the spans k - 3 to k.
  let spans = spline.counts - 3;
  let low = max(coefficient - 3, vec2i(0)) * meshSize() / spans;
  let high = min(meshSize() - 1, (coefficient + 1) * meshSize() / spans);
  var total = Sensitivity();
  for (var y = low.y; y <= high.y; y++) {
    var row = Sensitivity();
    for (var x = low.x; x <= high.x; x++) {
      let ofElement = elementSensitivities[y * meshSize().x + x];
      row = addSensitivities(row, scaleSensitivity(basisValue(x, coefficient.x), ofElement));
    }
    total = addSensitivities(total, scaleSensitivity(basisValue(meshSize().x + y, coefficient.y), row));
  }
  sensitivities[index] = total;
}

// A cell in the margin takes the speed of the nearest element.
fn evaluateSpeed(index: u32) {
  let element = nearestElement(cellAt(index));
  let column = basisTable[element.x];
  let row = basisTable[meshSize().x + element.y];
  var total = 0.0;
  @unroll for (var k = 0; k < 4; k++) {
    let at = (i32(row.first) + k) * spline.counts.x + i32(column.first);
    let alongRow = vec4f(coefficients[at], coefficients[at + 1], coefficients[at + 2], coefficients[at + 3]);
    total += row.values[k] * dot(column.values, alongRow);
  }
  speeds[index] = total;
}
