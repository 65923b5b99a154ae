// The caller's `fn speed(point, t)`, carried off the front by closest points.
#include "lib/clock.wgsl"
#include "models/curvature/pum-level-set/product.wgsl"

struct Frame {
  origin: vec2f,
  unit: f32,
  reach: f32, // how far the front may go in a sub-step
}

var<uniform> frame: Frame;
var<uniform> clock: Clock;

fn speedAt(element: Element, local: vec2f, product: vec3f) -> f32 {
  let point = mesh.sides * vec2f(element.at) + pointIn(element.map, local);
  let foot = point - product.z * product.xy / max(length(product.xy), 0.1);
  return speed(vec3f(frame.origin + frame.unit * foot, 0), clock.time) / frame.unit;
}

// Their greatest is the inverse of the longest sub-step.
fn term(item: u32) -> vec4f {
  let element = listedElement(item);
  var fastest = 0.0;
  for (var index = 0; index < POINTS; index++) {
    let local = gaussPoint(index).xy;
    let pace = abs(speedAt(element, local, productAt(element, shapesAt(element.map, local))));
    fastest = select(3e38, max(fastest, pace / frame.reach), pace < 1e30);
  }
  return vec4f(fastest, 0, 0, 0);
}
