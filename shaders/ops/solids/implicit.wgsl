// The solid is where `fn inside(point, t)` is negative. The distance is found by a search along the gradient, so the
// formula need not be a distance itself, and need not even be continuous.
#include "ops/solids/form.wgsl"

struct Implicit {
  first: vec3f, // the point at the place 0
  x: vec3f, // how the point moves for a cell along each axis
  y: vec3f,
  z: vec3f,
  low: vec3f, // the corners of the box that cuts the solid off
  high: vec3f,
}

struct Trial {
  distance: f32,
  value: f32, // of the formula, at that distance along the search
}

var<uniform> implicit: Implicit;

const STRIDE = 0.5;
const HALVINGS = 6;

fn formulaAt(place: vec3f) -> f32 {
  return inside(implicit.first + mat3x3f(implicit.x, implicit.y, implicit.z) * place, 0);
}

fn distanceToZero(place: vec3f, value: f32) -> f32 {
  var gradient: vec3f;
  for (var axis = 0u; axis < 3; axis++) {
    gradient[axis] = (formulaAt(place + vec3f(unitStep(axis))) - formulaAt(place - vec3f(unitStep(axis)))) / 2;
  }
  let largest = max(1e-30, max(abs(gradient.x), max(abs(gradient.y), abs(gradient.z))));
  let direction = select(-1.0, 1.0, value < 0) * gradient / largest / max(1, length(gradient / largest));
  // The zero is bracketed first, and the bracket is then halved. Until it is bracketed, the far distance is negative.
  var near = Trial(0, value);
  var far = Trial(-1, 0);
  var halvings = 0;
  while (abs(value) < 4 * REACH * largest && near.distance < REACH && halvings <= HALVINGS) {
    let distance = select((near.distance + far.distance) / 2, near.distance + STRIDE, far.distance < 0);
    let trial = Trial(distance, formulaAt(place + distance * direction));
    if ((trial.value < 0) != (value < 0)) {
      far = trial;
    } else {
      near = trial;
    }
    halvings += i32(far.distance > 0);
  }
  let secant = saturate(abs(near.value) / max(1e-30, abs(near.value - far.value)));
  return select(mix(near.distance, far.distance, secant), FAR, far.distance < 0);
}

fn distancesAt(place: vec3f) -> vec3f {
  let value = formulaAt(place);
  let distance = select(1.0, -1.0, value < 0) * distanceToZero(place, value);
  return vec3f(max(distance, intersection(max(implicit.low - place, place - implicit.high))), ENDLESS, ENDLESS);
}
