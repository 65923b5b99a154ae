#include "ops/elastic/strain.wgsl"

var<storage, read> adjoints: array<Row>;

// Gives w.K0 u of an element, where w is the adjoint, by Gauss quadrature.
fn adjointProductAt(index: u32) -> f32 {
  let element = elementAt(index);
  let shape = shapeOf(element);
  let deformation = deformationOf(element, shape);
  var cornerAdjoints: Corners;
  @unroll for (var corner = 0; corner < CORNERS; corner++) {
    cornerAdjoints[corner] = adjoints[nodeIndex(element + cornerOffset(corner))];
  }
  let adjoint = withoutRigidMotion(shape, cornerAdjoints);
  var total = 0.0;
  for (var number = 0u; number < CORNERS; number++) {
    let point = gaussPoint(shape, number);
    total += point.volume * contract(stressOf(strainAt(point, deformation)), strainAt(point, adjoint));
  }
  return total;
}
