// The speed at a point is the scene's `fn speed(point, t)` at the closest point of the front.
#include "lib/clock.wgsl"
#include "models/curvature/pum-level-set/product.wgsl"

struct Motion {
  origin: vec2f, // the domain's lowest corner
  unit: f32, // the mesh's unit of length, in the domain's units
  maxTravel: f32, // how far the front may go in a sub-step
}

var<uniform> motion: Motion;
var<uniform> clock: Clock;

// The product is nearly a distance, so the closest point is that far back along its normal.
fn speedAt(element: Element, local: vec2f, product: Sample) -> f32 {
  let point = mesh.sides * vec2f(element.at) + pointIn(element.map, local);
  let closest = point - product.value * product.gradient / max(length(product.gradient), 0.1);
  return speed(vec3f(motion.origin + motion.unit * closest, 0), clock.time) / motion.unit;
}

// The largest of these terms is the inverse of the longest sub-step. A speed that is not finite makes it huge.
fn term(item: u32) -> vec4f {
  let element = listedElement(item);
  var rate = 0.0;
  for (var index = 0; index < GAUSS_POINTS; index++) {
    let local = gaussPoint(index).local;
    let magnitude = abs(speedAt(element, local, productAt(element, shapesAt(element.map, local))));
    rate = select(3e38, max(rate, magnitude / motion.maxTravel), magnitude < 1e30);
  }
  return vec4f(rate, 0, 0, 0);
}
