// The field and the property as a periodic quintic B-spline. Lengths are in the spline's cells.

struct Spline {
  cells: i32,
  isovalue: f32, // The field has this value on the surface.
}

// The spline at a place, with the field's first and second derivatives.
struct Evaluation {
  field: f32,
  property: f32,
  gradient: vec3f,
  hessian: mat3x3f,
}

// A function of one variable, with its first and second derivatives.
struct Derivatives {
  value: f32,
  first: f32,
  second: f32,
}

// Both are positive on a ball. In the plane, `mean` is the curvature of the curve.
struct Curvatures {
  mean: f32,
  gaussian: f32,
}

var<uniform> spline: Spline;
// These are complex. The real part belongs to the field, and the imaginary part to the property.
var<storage, read> coefficients: array<vec2f>;

// Each row is the polynomial of one of the six nodes round a cell, times 120, from the constant term up.
const BASIS_POLYNOMIALS = array(
  1, -5, 10, -10, 5, -1,
  26, -50, 20, 20, -20, 5,
  66, 0, -60, 0, 30, -10,
  26, 50, 20, -20, -20, 10,
  1, 5, 10, 10, 5, -5,
  0, 0, 0, 0, 0, 1,
);

// Evaluates the basis functions of six nodes by Horner's rule, at a fraction of the way from the third to the fourth.
fn basisAt(fraction: f32) -> array<Derivatives, 6> {
  var basis = array<Derivatives, 6>();
  @unroll for (var node = 0; node < 6; node++) {
    @unroll for (var power = 0; power < 6; power++) {
      basis[node] = Derivatives(
        fraction * basis[node].value + f32(BASIS_POLYNOMIALS[6 * node + 5 - power]) / 120,
        fraction * basis[node].first + basis[node].value,
        fraction * basis[node].second + 2 * basis[node].first,
      );
    }
  }
  return basis;
}

fn wrapped(node: i32) -> i32 {
  return (node % spline.cells + spline.cells) % spline.cells;
}

// Sums over the 6 or 36 lines of nodes along x that surround a place.
fn evaluateSpline(place: vec3f) -> Evaluation {
  let firstNode = vec3i(floor(place)) - 2;
  let basisX = basisAt(fract(place.x));
  var basisY = basisAt(fract(place.y));
  var basisZ = basisAt(fract(place.z));
  var columns = array<i32, 6>();
  @unroll for (var node = 0; node < 6; node++) {
    columns[node] = wrapped(firstNode.x + node);
  }
  var sum = Evaluation();
  for (var line = 0; line < select(6, 36, DIMENSIONS > 2); line++) {
    let layerStart = select(0, spline.cells * wrapped(firstNode.z + line / 6), DIMENSIONS > 2);
    let lineStart = spline.cells * (wrapped(firstNode.y + line % 6) + layerStart);
    // The line's part of the field is the product of x, y and z, each a function of its own axis.
    var x = Derivatives(0, 0, 0);
    var property = 0.0;
    @unroll for (var node = 0; node < 6; node++) {
      let coefficient = coefficients[lineStart + columns[node]];
      x.value += coefficient.x * basisX[node].value;
      x.first += coefficient.x * basisX[node].first;
      x.second += coefficient.x * basisX[node].second;
      property += coefficient.y * basisX[node].value;
    }
    let y = basisY[line % 6];
    var z = Derivatives(1, 0, 0);
    if (DIMENSIONS > 2) {
      z = basisZ[line / 6];
    }
    let xx = x.second * y.value * z.value;
    let yy = x.value * y.second * z.value;
    let zz = x.value * y.value * z.second;
    let xy = x.first * y.first * z.value;
    let xz = x.first * y.value * z.first;
    let yz = x.value * y.first * z.first;
    sum.field += x.value * y.value * z.value;
    sum.property += property * y.value * z.value;
    sum.gradient += vec3f(x.first * y.value * z.value, x.value * y.first * z.value, x.value * y.value * z.first);
    sum.hessian += mat3x3f(xx, xy, xz, xy, yy, yz, xz, yz, zz);
  }
  return sum;
}

// With the unit normal n, and the Hessian h over the length of the gradient, the curvatures of an isosurface are
// (n . h n - trace h) / (DIMENSIONS - 1) and n . cofactors(h) n.
fn curvaturesOf(evaluation: Evaluation) -> Curvatures {
  let gradientNorm = max(length(evaluation.gradient), 1e-12);
  let n = evaluation.gradient / gradientNorm;
  let h = evaluation.hessian * (1 / gradientNorm);
  let cofactors = mat3x3f(cross(h[1], h[2]), cross(h[2], h[0]), cross(h[0], h[1]));
  return Curvatures((dot(n, h * n) - h[0].x - h[1].y - h[2].z) / (DIMENSIONS - 1), dot(n, cofactors * n));
}

// Takes one step of Newton's method towards the surface.
fn newtonStep(place: vec3f, maxStep: f32) -> vec3f {
  let here = evaluateSpline(place);
  let gradientNorm = max(length(here.gradient), 1e-20);
  return place - clamp((here.field - spline.isovalue) / gradientNorm, -maxStep, maxStep) * here.gradient / gradientNorm;
}
