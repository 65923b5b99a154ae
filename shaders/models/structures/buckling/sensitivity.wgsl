// The derivatives of the aggregated eigenvalues at fixed displacements. With phi.K phi = 1, the eigenvalue
// mu = -phi.G phi changes by -phi.(dG + mu dK) phi.
#include "models/structures/analysis/adjoint.wgsl"
#include "models/structures/buckling/modes.wgsl"

struct WeightedMode {
  weight: f32, // This is the derivative of the aggregate with respect to the eigenvalue. A weight of 0 ends the list.
  eigenvalue: f32,
}

var<storage, read> weightedModes: array<WeightedMode>;

// The modes are summed with their weights before the adjoint is solved, so that one solve serves them all.
fn differentiateEigenvalues(index: u32) {
  let element = elementAt(index);
  let shape = shapeOf(element);
  var total = ModeIntegrals();
  for (var column = 0u; weightedModes[column].weight > 0; column++) {
    var mode: Corners;
    @unroll for (var corner = 0; corner < CORNERS; corner++) {
      mode[corner] = modes[startOfMode(column) + nodeIndex(element + cornerOffset(corner))];
    }
    let integrals = integrateMode(shape, mode);
    let weighted = weightedModes[column];
    total.gradientProduct += weighted.weight * integrals.gradientProduct;
    total.energy += weighted.weight * weighted.eigenvalue * integrals.energy;
  }
  stressDerivatives[index] = -stressFactors[index] * total.gradientProduct;
  partials[index].modulus -= total.energy;
  partials[index].stressFactor -= contract(centreStressOf(element), total.gradientProduct);
}
