#include "models/curvature/pum-level-set/element-system.wgsl"
#include "models/curvature/pum-level-set/speed.wgsl"

// Forms an element's mass matrix, and the integrals of each shape function times phi0 c - dt V.
fn formProjection(item: u32) {
  let element = listedElement(item);
  for (var index = 0; index < GAUSS_POINTS; index++) {
    let point = gaussPoint(index);
    let shapes = shapesAt(element.map, point.local);
    let product = productAt(element, shapes);
    let moved = product.value - clock.dt * speedAt(element, point.local, product);
    accumulate(shapes.values, point.weight * shapes.jacobian, point.weight * shapes.jacobian * moved);
  }
  storeSums(item);
}
