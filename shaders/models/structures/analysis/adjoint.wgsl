// The derivatives of a response that depends on the displacements through the stresses at the elements' centres.
#include "models/structures/analysis/adjoint-product.wgsl"

var<storage, read> free: array<Row>;
var<storage, read_write> byStress: array<mat3x3f>; // by each element's stress at a modulus of 1
var<storage, read_write> partials: array<vec2f>; // by its modulus, and by what its stress is multiplied by
var<storage, read_write> adjointLoads: array<Row>;

fn clearPartial(index: u32) {
  partials[index] = vec2f(0);
}

fn findAdjointLoad(row: u32) {
  var total = vec3f(0);
  for (var corner = 0u; corner < CORNERS; corner++) {
    let around = cellAt(row) - cornerOffset(corner);
    let element = clamp(around, vec3i(0), elementsAlong() - 1);
    let centre = pointAt(shapeOf(element), vec3f(0.5));
    total += f32(isElement(around)) * (stressOf(byStress[elementIndex(element)]) * centre.gradients[corner]);
  }
  adjointLoads[row] = free[row] * toRow(total);
}

fn addCoupling(index: u32) {
  partials[index].x -= couplingAt(index);
}
