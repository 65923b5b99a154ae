// What each element makes of a solution, for a modulus of 1. Load cases after the FIRST are added in.
#include "models/structures/analysis/adjoint-product.wgsl"
#include "models/structures/analysis/response.wgsl"

struct Norm {
  exponent: f32,
}

var<uniform> norm: Norm;
var<uniform> peak: f32;
var<storage, read> relaxations: array<f32>;
var<storage, read> free: array<Row>;
var<storage, read_write> responses: array<Response>;
var<storage, read_write> adjointLoads: array<Row>;

fn findResponse(index: u32) {
  let element = elementAt(index);
  let shape = shapeOf(element);
  let deformation = deformationOf(element, shape);
  var sums = vec3f(0);
  var deflection = 0.0;
  for (var number = 0u; number < CORNERS; number++) {
    let point = gaussPoint(shape, number);
    let strain = strainAt(point, deformation);
    let stress = stressOf(strain);
    sums += point.volume * vec3f(vonMisesSquared(stress), contract(stress, strain), 1);
    deflection = max(deflection, length(displacements[nodeIndex(element + cornerOffset(number))]));
  }
  var before = Response();
  if (!FIRST) {
    before = responses[index];
  }
  responses[index] = Response(max(before.stress, sqrt(sums.x / sums.z)), before.energy + sums.y, max(before.deflection, deflection), 0, 0);
}

// The relaxed stress over the peak, squared. Divided by the peak, no power of it can overflow.
fn relativeSquare(index: u32, stress: mat3x3f) -> f32 {
  let scale = relaxations[index] / max(peak, 1e-15);
  return max(1e-12, scale * scale * vonMisesSquared(stress));
}

fn addPower(index: u32) {
  let element = elementAt(index);
  let shape = shapeOf(element);
  let deformation = deformationOf(element, shape);
  var total = select(responses[index].power, 0, FIRST);
  for (var number = 0u; number < CORNERS; number++) {
    let point = gaussPoint(shape, number);
    total += point.volume * pow(relativeSquare(index, stressOf(strainAt(point, deformation))), norm.exponent / 2);
  }
  responses[index].power = total;
}

// Minus the derivative of the sum of the powers by this node's displacement.
fn findAdjointLoad(row: u32) {
  var total = vec3f(0);
  for (var corner = 0u; corner < CORNERS; corner++) {
    let around = cellAt(row) - cornerOffset(corner);
    let element = clamp(around, vec3i(0), elementsAlong() - 1);
    let index = elementIndex(element);
    let shape = shapeOf(element);
    let deformation = deformationOf(element, shape);
    let scale = f32(isElement(around)) * relaxations[index] / max(peak, 1e-15);
    for (var number = 0u; number < CORNERS; number++) {
      let point = gaussPoint(shape, number);
      let stress = stressOf(strainAt(point, deformation));
      let slope = norm.exponent * pow(relativeSquare(index, stress), norm.exponent / 2 - 1) * scale * scale;
      total += point.volume * slope * (stressOf(1.5 * deviatorOf(stress)) * point.gradients[corner]);
    }
  }
  adjointLoads[row] = -free[row] * toRow(total);
}

fn addCoupling(index: u32) {
  responses[index].coupling += couplingAt(index);
}
