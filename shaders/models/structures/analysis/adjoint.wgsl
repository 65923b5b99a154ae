// The adjoint method for a response R that depends on the displacements through the stresses at the elements' centres.
#include "models/structures/analysis/adjoint-product.wgsl"
#include "models/structures/analysis/response.wgsl"

var<storage, read> free: array<Row>;
// This is the derivative of R with respect to each element's stress tensor at a modulus of 1.
var<storage, read_write> stressDerivatives: array<mat3x3f>;
var<storage, read_write> partials: array<Partials>;
var<storage, read_write> adjointLoads: array<Row>;

fn clearPartials(index: u32) {
  partials[index] = Partials();
}

// Gathers dR/du at a node from the elements round it.
fn assembleAdjointLoad(node: u32) {
  var total = vec3f(0);
  for (var corner = 0u; corner < CORNERS; corner++) {
    let around = cellAt(node) - cornerOffset(corner);
    let element = clamp(around, vec3i(0), elementsAlong() - 1);
    let centre = pointAt(shapeOf(element), vec3f(0.5));
    total += f32(isElement(around)) * (stressOf(stressDerivatives[elementIndex(element)]) * centre.gradients[corner]);
  }
  adjointLoads[node] = free[node] * toRow(total);
}

fn subtractAdjointProduct(index: u32) {
  partials[index].modulus -= adjointProductAt(index);
}
