// Finds the elements' responses to one load case. Each case after the first is added to what is there.
#include "models/structures/analysis/adjoint-product.wgsl"
#include "models/structures/analysis/response.wgsl"

struct Norm {
  exponent: f32, // This is b of the stress integral G.
}

var<uniform> norm: Norm;
var<uniform> peaks: Peaks;
var<storage, read> stressFactors: array<f32>;
var<storage, read> free: array<Row>;
var<storage, read_write> responses: array<ElementResponse>;
var<storage, read_write> adjointLoads: array<Row>;

fn findResponse(index: u32) {
  let element = elementAt(index);
  let shape = shapeOf(element);
  let deformation = deformationOf(element, shape);
  var squaredStress = 0.0;
  var energy = 0.0;
  var volume = 0.0;
  var displacement = 0.0;
  for (var number = 0u; number < CORNERS; number++) {
    let point = gaussPoint(shape, number);
    let strain = strainAt(point, deformation);
    let stress = stressOf(strain);
    squaredStress += point.volume * vonMisesSquared(stress);
    energy += point.volume * contract(stress, strain);
    volume += point.volume;
    displacement = max(displacement, length(displacements[nodeIndex(element + cornerOffset(number))]));
  }
  var earlier = ElementResponse();
  if (!IS_FIRST_CASE) {
    earlier = responses[index];
  }
  var response = ElementResponse();
  response.stress = max(earlier.stress, sqrt(squaredStress / volume));
  response.energy = earlier.energy + energy;
  response.displacement = max(earlier.displacement, displacement);
  responses[index] = response;
}

// Gives (relaxed stress / peak stress)^2. Once the stress is divided by its peak, no power of it can overflow.
fn relativeStressSquared(index: u32, stress: mat3x3f) -> f32 {
  let scale = stressFactors[index] / max(peaks.stress, 1e-15);
  return max(1e-12, scale * scale * vonMisesSquared(stress));
}

fn addStressIntegral(index: u32) {
  let element = elementAt(index);
  let shape = shapeOf(element);
  let deformation = deformationOf(element, shape);
  var total = select(responses[index].stressIntegral, 0, IS_FIRST_CASE);
  for (var number = 0u; number < CORNERS; number++) {
    let point = gaussPoint(shape, number);
    total += point.volume * pow(relativeStressSquared(index, stressOf(strainAt(point, deformation))), norm.exponent / 2);
  }
  responses[index].stressIntegral = total;
}

// Gathers -dG/du at a node from the elements round it.
fn assembleAdjointLoad(node: u32) {
  var total = vec3f(0);
  for (var corner = 0u; corner < CORNERS; corner++) {
    let around = cellAt(node) - cornerOffset(corner);
    let element = clamp(around, vec3i(0), elementsAlong() - 1);
    let index = elementIndex(element);
    let shape = shapeOf(element);
    let deformation = deformationOf(element, shape);
    let scale = f32(isElement(around)) * stressFactors[index] / max(peaks.stress, 1e-15);
    for (var number = 0u; number < CORNERS; number++) {
      let point = gaussPoint(shape, number);
      let stress = stressOf(strainAt(point, deformation));
      let derivative = norm.exponent * pow(relativeStressSquared(index, stress), norm.exponent / 2 - 1) * scale * scale;
      total += point.volume * derivative * (stressOf(1.5 * deviatorOf(stress)) * point.gradients[corner]);
    }
  }
  adjointLoads[node] = -free[node] * toRow(total);
}

fn addAdjointProduct(index: u32) {
  responses[index].adjointProduct += adjointProductAt(index);
}
