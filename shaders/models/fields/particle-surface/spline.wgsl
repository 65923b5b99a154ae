// The field and the property as a periodic quintic spline. Lengths are in its cells.

struct Spline {
  cells: i32,
  level: f32,
}

struct Jet {
  value: vec2f, // the field and the property
  gradient: vec3f,
  hessian: mat3x3f,
}

var<uniform> spline: Spline;
var<storage, read> coefficients: array<vec2f>;

// For each of the six nodes from two before a place: its weight, and the first two derivatives of that.
fn weightsAt(t: f32) -> array<vec3f, 6> {
  const PIECES = array(1, -5, 10, -10, 5, -1, 26, -50, 20, 20, -20, 5, 66, 0, -60, 0, 30, -10, 26, 50, 20, -20, -20, 10, 1, 5, 10, 10, 5, -5, 0, 0, 0, 0, 0, 1);
  var weights = array<vec3f, 6>();
  @unroll for (var tap = 0; tap < 6; tap++) {
    @unroll for (var k = 0; k < 6; k++) {
      weights[tap] = t * weights[tap] + vec3f(f32(PIECES[6 * tap + 5 - k]) / 120, weights[tap].x, 2 * weights[tap].y);
    }
  }
  return weights;
}

fn wrapped(node: i32) -> i32 {
  return (node % spline.cells + spline.cells) % spline.cells;
}

fn jetAt(place: vec3f) -> Jet {
  let first = vec3i(floor(place)) - 2;
  let along = weightsAt(fract(place.x));
  var across = weightsAt(fract(place.y));
  var up = weightsAt(fract(place.z));
  var columns = array<i32, 6>();
  @unroll for (var i = 0; i < 6; i++) {
    columns[i] = wrapped(first.x + i);
  }
  var jet = Jet();
  for (var line = 0; line < select(6, 36, DIMENSIONS > 2); line++) {
    let start = spline.cells * (wrapped(first.y + line % 6) + select(0, spline.cells * wrapped(first.z + line / 6), DIMENSIONS > 2));
    var row = vec4f(0);
    @unroll for (var i = 0; i < 6; i++) {
      let coefficient = coefficients[start + columns[i]];
      row += vec4f(coefficient.x * along[i], coefficient.y * along[i].x);
    }
    let y = across[line % 6];
    let z = select(vec3f(1, 0, 0), up[line / 6], DIMENSIONS > 2);
    let mixed = vec3f(row.y * y.y * z.x, row.y * y.x * z.y, row.x * y.y * z.y);
    jet.value += row.xw * y.x * z.x;
    jet.gradient += vec3f(row.y * y.x * z.x, row.x * y.y * z.x, row.x * y.x * z.y);
    jet.hessian += mat3x3f(row.z * y.x * z.x, mixed.x, mixed.y, mixed.x, row.x * y.z * z.x, mixed.z, mixed.y, mixed.z, row.x * y.x * z.z);
  }
  return jet;
}

// The mean and the Gaussian curvature of the level surface, positive on a ball. In the plane the first is that of the curve.
fn curvaturesOf(jet: Jet) -> vec2f {
  let size = max(length(jet.gradient), 1e-12);
  let n = jet.gradient / size;
  let h = jet.hessian * (1 / size);
  let cofactors = mat3x3f(cross(h[1], h[2]), cross(h[2], h[0]), cross(h[0], h[1]));
  return vec2f((dot(n, h * n) - h[0].x - h[1].y - h[2].z) / (DIMENSIONS - 1), dot(n, cofactors * n));
}

// A step of Newton's method to the level, no longer than the reach.
fn towardsLevel(place: vec3f, reach: f32) -> vec3f {
  let jet = jetAt(place);
  let size = max(length(jet.gradient), 1e-20);
  return place - clamp((jet.value.x - spline.level) / size, -reach, reach) * jet.gradient / size;
}
