// Where `fn inside(point, t)` is negative. The distance is found by a search along the gradient, so the formula need
// be no distance itself, and need not even be continuous.
struct Implicit {
  first: vec3f, // the point at the place 0
  x: vec3f, // how the point moves for a cell along each axis
  y: vec3f,
  z: vec3f,
  low: vec3f, // of the box that cuts it off
  high: vec3f,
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
  // Each is a distance, and the formula's value there. The zero is bracketed first, and the bracket then halved.
  var near = vec2f(0, value);
  var far = vec2f(-1, 0);
  var halvings = 0;
  while (abs(value) < 4 * REACH * largest && near.x < REACH && halvings <= HALVINGS) {
    let distance = select((near.x + far.x) / 2, near.x + STRIDE, far.x < 0);
    let trial = vec2f(distance, formulaAt(place + distance * direction));
    let isPast = (trial.y < 0) != (value < 0);
    near = select(trial, near, isPast);
    far = select(far, trial, isPast);
    halvings += i32(far.x > 0);
  }
  return select(mix(near.x, far.x, saturate(abs(near.y) / max(1e-30, abs(near.y - far.y)))), FAR, far.x < 0);
}

fn distancesAt(place: vec3f) -> vec3f {
  let value = formulaAt(place);
  let distance = select(1.0, -1.0, value < 0) * distanceToZero(place, value);
  return vec3f(max(distance, intersection(max(implicit.low - place, place - implicit.high))), ENDLESS, ENDLESS);
}
