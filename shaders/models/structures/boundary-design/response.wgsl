// The stresses, the compliance and the displacements of a solved part. Each load case after the first is joined to what is
// there. `fitted` holds the displacements of the nodes.
#include "models/structures/analysis/response.wgsl"
#include "models/structures/boundary-design/conditions.wgsl"
#include "models/structures/boundary-design/node-stress.wgsl"

struct CrossingResponse {
  gradient: mat2x2f, // This is the displacement gradient at the inner one of the crossing's two nodes.
  stress: f32,
  isFixed: f32,
}

struct Norm {
  exponent: f32,
}

var<uniform> norm: Norm;
var<uniform> peaks: Peaks;
var<storage, read_write> crossingResponses: array<CrossingResponse>;
var<storage, read_write> gradients: array<mat2x2f>;
var<storage, read_write> stresses: array<NodeStress>;
var<storage, read_write> responses: array<ElementResponse>;
var<storage, read_write> fractions: array<f32>;
var<storage, read_write> stressFactors: array<f32>;
var<storage, read_write> cornerDisplacements: array<vec2f>;

// This is the formula for plane stress, as in the paper, although the equations are those of plane strain.
fn vonMises(gradient: mat2x2f) -> f32 {
  let normal = lame.lambda * (gradient[0].x + gradient[1].y) + 2 * lame.mu * vec2f(gradient[0].x, gradient[1].y);
  let shear = lame.mu * (gradient[0].y + gradient[1].x);
  return sqrt(max(0, dot(normal, normal) - normal.x * normal.y + 3 * shear * shear));
}

// Stores a crossing's response, and gives the work of the traction there as a term of the compliance. The fit is a Taylor
// series of the displacement: its value, its derivatives along x and y, and those along xx, xy and yy.
fn findCrossingResponse(index: u32) -> vec4f {
  // The solver's `inside` gives the fit on the part's side of the crossing, and its `held` marks the Dirichlet axes.
  let taylor = inside(index);
  let crossing = crossings[index];
  let condition = conditions[index];
  let toInnerNode = select(vec2f(unitStep(crossing.edge % 2).xy), vec2f(0), crossing.lowSide > 0) - crossing.place;
  let innerGradient = mat2x2f(
    taylor[1] + mat2x2f(taylor[3], taylor[4]) * toInnerNode,
    taylor[2] + mat2x2f(taylor[4], taylor[5]) * toInnerNode,
  );
  let stress = vonMises(mat2x2f(taylor[1], taylor[2]));
  crossingResponses[index] = CrossingResponse(innerGradient, stress, max(condition.held.x, condition.held.y));
  let traction = mix(condition.traction, tractionOf(taylor, crossing.normal), condition.held);
  return vec4f(crossing.length * dot(traction, taylor[0]), 0, 0, 0);
}

fn differenceAcross(cell: vec3i, axis: u32) -> vec2f {
  return fitted[indexBeside(cell, axis, 1)] - fitted[indexBeside(cell, axis, -1)];
}

// A node beside the boundary takes the mean of the fits at its crossings, and any other takes central differences.
fn findNodeStress(index: u32) {
  let cell = cellAt(index);
  var gradientSum = mat2x2f();
  var stressSum = 0.0;
  var count = 0.0;
  var freeStressSum = 0.0;
  var freeCount = 0.0;
  for (var k = 0u; k < 4; k++) {
    let crossing = crossingFrom(cell, k / 2, 2 * i32(k % 2) - 1);
    if (crossing >= 0) {
      let response = crossingResponses[crossing];
      gradientSum += response.gradient;
      stressSum += response.stress;
      count += 1;
      freeStressSum += (1 - response.isFixed) * response.stress;
      freeCount += 1 - response.isFixed;
    }
  }
  let isInside = regionLevel(cell) < 0;
  let differences = mat2x2f(differenceAcross(cell, 0), differenceAcross(cell, 1));
  let gradient = gradientSum * (1 / max(count, 1)) + differences * select(0, 0.5, isInside && count == 0);
  gradients[index] = gradient;
  var stress = NodeStress();
  stress.atNode = select(vonMises(gradient), stressSum / count, !isInside && count > 0);
  stress.onBoundary = select(NO_BOUNDARY, freeStressSum / freeCount, freeCount > 0);
  if (!IS_FIRST_CASE) {
    stress = NodeStress(max(stresses[index].atNode, stress.atNode), max(stresses[index].onBoundary, stress.onBoundary));
  }
  stresses[index] = stress;
}

fn meshSize() -> vec2i {
  return grid.cells.xy - 2 * margin.cells;
}

// Each element of the mesh is one node of the grid.
fn findElementResponse(index: u32) {
  let cell = vec3i(vec2i(i32(index) % meshSize().x, i32(index) / meshSize().x) + margin.cells, 0);
  var response = ElementResponse();
  response.stress = stresses[indexOf(cell)].atNode;
  response.displacement = max(length(fitted[indexOf(cell)]), select(responses[index].displacement, 0, IS_FIRST_CASE));
  responses[index] = response;
  fractions[index] = saturate(0.5 - regionLevel(cell));
  stressFactors[index] = fractions[index];
}

fn findStressIntegral(index: u32) {
  let relativeStress = max(1e-6, fractions[index] * responses[index].stress / max(peaks.stress, 1e-20));
  responses[index].stressIntegral = pow(relativeStress, norm.exponent);
}

// The picture needs displacements at the elements' corners, even a little beyond the part. Each is extrapolated from the
// nodes inside, weighted by their distance to the power -8. Those within `reach` cells count: 1 deep in the part, 5 near
// its boundary, and none far outside.
fn findCornerDisplacement(index: u32) {
  let corner = vec2i(i32(index) % (meshSize().x + 1), i32(index) / (meshSize().x + 1)) + margin.cells;
  let toBoundary = regionLevel(vec3i(corner, 0));
  var reach = 5;
  if (toBoundary < -1.5) {
    reach = 1;
  } else if (toBoundary > 6) {
    reach = 0;
  }
  var total = vec2f(0);
  var totalWeight = 0.0;
  for (var k = 0; k < 4 * reach * reach; k++) {
    let cell = vec3i(corner + vec2i(k % (2 * reach), k / (2 * reach)) - reach, 0);
    let offset = vec2f(corner - cell.xy) - 0.5;
    let weight = select(0, pow(dot(offset, offset), -4), regionLevel(cell) < 0);
    total += weight * (fitted[indexOf(cell)] + gradients[indexOf(cell)] * offset);
    totalWeight += weight;
  }
  cornerDisplacements[index] = total / max(totalWeight, 1e-20);
}
