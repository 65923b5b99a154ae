// These functions evaluate the product of the level set phi0 and the factor c, in the elements of the band.
#include "models/curvature/pum-level-set/elements.wgsl"

var<storage, read> listed: array<vec2u>;
var<storage, read> levelSet: array<f32>;
var<storage, read> factors: array<f32>;

const GAUSS_POINTS = (2 * DEGREE + 1) * (2 * DEGREE + 1);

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

struct GaussPoint {
  local: vec2f, // its place in the unit square
  weight: f32,
}

fn gaussPoint(index: i32) -> GaussPoint {
  let i = index % (2 * DEGREE + 1);
  let j = index / (2 * DEGREE + 1);
  return GaussPoint(vec2f(GAUSS_PLACES[i], GAUSS_PLACES[j]), GAUSS_WEIGHTS[i] * GAUSS_WEIGHTS[j]);
}

fn productOf(a: Sample, b: Sample) -> Sample {
  return Sample(a.value * b.gradient + b.value * a.gradient, a.value * b.value);
}

fn productAt(element: Element, shapes: Shapes) -> Sample {
  return productOf(interpolate(shapes, element.levelSet), interpolate(shapes, element.factors));
}
