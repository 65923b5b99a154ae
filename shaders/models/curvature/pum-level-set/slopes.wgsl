#include "models/curvature/pum-level-set/product.wgsl"

var<storage, read> previousFactors: array<f32>;

// The terms are three integrals over an element of the band: of the change of the slope |grad(phi0 c)| in the latest
// Gauss-Newton step, of 1, and of the slope's distance from 1.
fn term(item: u32) -> vec4f {
  let element = listedElement(item);
  var before = element;
  @unroll for (var k = 0; k < NODE_COUNT; k++) {
    before.factors[k] = previousFactors[nodeOf(element.at, k)];
  }
  var integrals = vec3f(0);
  for (var index = 0; index < GAUSS_POINTS; index++) {
    let point = gaussPoint(index);
    let shapes = shapesAt(element.map, point.local);
    let slope = length(productAt(element, shapes).gradient);
    let change = abs(slope - length(productAt(before, shapes).gradient));
    integrals += point.weight * shapes.jacobian * vec3f(change, 1, abs(slope - 1));
  }
  return vec4f(integrals, 0);
}
