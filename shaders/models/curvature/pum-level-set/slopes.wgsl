// Integrals over the band: of the change of |grad(phi0 c)| in the latest Newton step, of 1, and of its error.
#include "models/curvature/pum-level-set/product.wgsl"

var<storage, read> previous: array<f32>;

fn term(item: u32) -> vec4f {
  let element = listedElement(item);
  var before = element;
  @unroll for (var k = 0; k < NODE_COUNT; k++) {
    before.factors[k] = previous[nodeOf(element.at, k)];
  }
  var sums = vec3f(0);
  for (var index = 0; index < POINTS; index++) {
    let point = gaussPoint(index);
    let shapes = shapesAt(element.map, point.xy);
    let slope = length(productAt(element, shapes).xy);
    sums += point.z * shapes.area * vec3f(abs(slope - length(productAt(before, shapes).xy)), 1, abs(slope - 1));
  }
  return vec4f(sums, 0);
}
