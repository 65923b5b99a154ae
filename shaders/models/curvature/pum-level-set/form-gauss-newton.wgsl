#include "models/curvature/pum-level-set/element-system.wgsl"

// Forms an element's part of the Gauss-Newton step for |b|^2 = 1, where b = grad(phi0 c). The residual's derivative by
// the factor at node k is twice g[k] = b . grad(phi0 N[k]), and the equations are weighted by 1 / |b|.
fn formGaussNewton(item: u32) {
  let element = listedElement(item);
  for (var index = 0; index < GAUSS_POINTS; index++) {
    let point = gaussPoint(index);
    let shapes = shapesAt(element.map, point.local);
    let phi0 = interpolate(shapes, element.levelSet);
    let b = productOf(phi0, interpolate(shapes, element.factors)).gradient;
    var g: array<f32, NODES>;
    @unroll for (var k = 0; k < NODE_COUNT; k++) {
      g[k] = dot(b, productOf(phi0, Sample(shapes.gradients[k], shapes.values[k])).gradient);
    }
    let weight = point.weight * shapes.jacobian / max(length(b), 0.1);
    accumulate(g, weight, weight * (1 - dot(b, b)) / 2);
  }
  storeSums(item);
}
