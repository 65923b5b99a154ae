// The product phi0 c at the Gauss points of the band's elements.
#include "models/curvature/pum-level-set/elements.wgsl"

var<storage, read> listed: array<vec2u>;
var<storage, read> levelSet: array<f32>;
var<storage, read> factors: array<f32>;

const POINTS = (2 * DEGREE + 1) * (2 * DEGREE + 1);

struct Element {
  at: vec2i,
  map: mat4x2f,
  levelSet: array<f32, NODES>,
  factors: array<f32, NODES>,
}

fn listedElement(item: u32) -> Element {
  var element: Element;
  element.at = elementAt(listed[item].x);
  element.map = mapOf(element.at);
  @unroll for (var k = 0; k < NODE_COUNT; k++) {
    element.levelSet[k] = levelSet[nodeOf(element.at, k)];
    element.factors[k] = factors[nodeOf(element.at, k)];
  }
  return element;
}

// A place in the unit square, and its weight.
fn gaussPoint(index: i32) -> vec3f {
  let along = vec2i(index % (2 * DEGREE + 1), index / (2 * DEGREE + 1));
  return vec3f(GAUSS_PLACES[along.x], GAUSS_PLACES[along.y], GAUSS_WEIGHTS[along.x] * GAUSS_WEIGHTS[along.y]);
}

// Of two functions, each as its gradient and its value.
fn productOf(a: vec3f, b: vec3f) -> vec3f {
  return vec3f(a.z * b.xy + b.z * a.xy, a.z * b.z);
}

fn productAt(element: Element, shapes: Shapes) -> vec3f {
  return productOf(interpolate(shapes, element.levelSet), interpolate(shapes, element.factors));
}
