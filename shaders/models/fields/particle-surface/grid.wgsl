// Evaluates the spline on the cells of the domain, and finds the curvatures near the surface.
#include "lib/grid.wgsl"
#include "lib/place.wgsl"
#include "models/fields/particle-surface/spline.wgsl"

// A sweep replaces the spline's nodes along one axis by the domain's cells.
struct Sweep {
  stride: i32,
  length: i32, // The domain has this many cells along the axis.
  first: f32, // This is the centre of the first of them, in the spline's cells.
  step: f32, // This is the distance between their centres, in the spline's cells.
}

struct Units {
  cellsPerLength: f32, // The spline has this many cells in a unit of length.
  property: f32, // This undoes the scaling of the property in the spectrum.
}

var<uniform> sweep: Sweep;
var<uniform> units: Units;
// These are complex, as the spline's coefficients are.
var<storage, read> source: array<vec2f>;
var<storage, read_write> destination: array<vec2f>;
var<storage, read_write> field: array<f32>;
var<storage, read_write> property: array<f32>;
var<storage, read_write> levelSet: array<f32>;
var<storage, read_write> meanCurvatures: array<f32>;
var<storage, read_write> gaussianCurvatures: array<f32>;

fn evaluateAlongAxis(index: u32) {
  let outerIndex = i32(index) / sweep.stride;
  let place = sweep.first + sweep.step * f32(outerIndex % sweep.length);
  let lineStart = i32(index) % sweep.stride + outerIndex / sweep.length * sweep.stride * spline.cells;
  let basis = basisAt(fract(place));
  var total = vec2f(0);
  @unroll for (var node = 0; node < 6; node++) {
    total += basis[node].value * source[lineStart + sweep.stride * wrapped(i32(floor(place)) - 2 + node)];
  }
  destination[index] = total;
}

fn storeFields(index: u32) {
  field[index] = source[index].x;
  property[index] = units.property * source[index].y;
  // The level set is a logarithm, since that of a Gaussian is nearly linear across a cell, where the Gaussian is not.
  // Below a fifth of the isovalue it goes on along its tangent, since the field may ring below 0.
  let ratio = source[index].x / spline.isovalue;
  levelSet[index] = -log(max(ratio, 0.2)) - 5 * min(ratio - 0.2, 0);
}

// Each cell within two cells of the surface takes the curvatures at its projection on to that.
fn findCurvatures(index: u32) {
  let cell = cellAt(index);
  var gradient = vec3f(0);
  @unroll for (var axis = 0; axis < DIMENSIONS; axis++) {
    gradient[axis] = (levelSet[indexBeside(cell, axis, 1)] - levelSet[indexBeside(cell, axis, -1)]) / 2;
  }
  var curvatures = Curvatures(0, 0);
  if (abs(levelSet[index]) < 2 * length(gradient)) {
    var place = pointOf(cell);
    for (var step = 0; step < 3; step++) {
      place = newtonStep(place, places.spacing.x);
    }
    curvatures = curvaturesOf(evaluateSpline(place));
  }
  meanCurvatures[index] = units.cellsPerLength * curvatures.mean;
  gaussianCurvatures[index] = units.cellsPerLength * units.cellsPerLength * curvatures.gaussian;
}
