// The spline on the cells of a box: its values by one pass along each axis, and its geometry near the surface.
#include "lib/grid.wgsl"
#include "lib/place.wgsl"
#include "models/fields/particle-surface/spline.wgsl"

struct Sweep {
  stride: i32,
  length: i32, // of the lines that are written
  first: f32,
  step: f32,
}

struct Units {
  perCell: f32, // the spline's cells in a unit of length
  property: f32,
}

var<uniform> sweep: Sweep;
var<uniform> units: Units;
var<storage, read> source: array<vec2f>;
var<storage, read> labels: array<u32>;
var<storage, read_write> destination: array<vec2f>;
var<storage, read_write> field: array<f32>;
var<storage, read_write> property: array<f32>;
var<storage, read_write> levelSet: array<f32>;
var<storage, read_write> meanCurvatures: array<f32>;
var<storage, read_write> gaussianCurvatures: array<f32>;
var<storage, read_write> isOpen: array<atomic<u32>>; // by label

fn sweepValue(index: u32) {
  let rest = i32(index) / sweep.stride;
  let place = sweep.first + sweep.step * f32(rest % sweep.length);
  let line = i32(index) % sweep.stride + rest / sweep.length * sweep.stride * spline.cells;
  let weights = weightsAt(fract(place));
  var total = vec2f(0);
  @unroll for (var tap = 0; tap < 6; tap++) {
    total += weights[tap].x * source[line + sweep.stride * wrapped(i32(floor(place)) - 2 + tap)];
  }
  destination[index] = total;
}

// The logarithm of a Gaussian is nearly linear across a cell, where the Gaussian is not.
fn splitValue(index: u32) {
  field[index] = source[index].x;
  property[index] = units.property * source[index].y;
  let ratio = source[index].x / spline.level;
  // Below a fifth of the level it goes on along its tangent, since the field may ring below 0.
  levelSet[index] = -log(max(ratio, 0.2)) - 5 * min(ratio - 0.2, 0);
}

// Positive outside the region.
fn levelAt(index: u32) -> f32 {
  return levelSet[index];
}

fn openCell(index: u32) {
  let cell = cellAt(index);
  if (labels[index] != NO_LABEL && any(((cell == vec3i(0)) | (cell == grid.cells - 1)) & isAxis())) {
    atomicStore(&isOpen[labels[index]], 1);
  }
}

fn fillCell(index: u32) {
  if (labels[index] != NO_LABEL && atomicLoad(&isOpen[labels[index]]) == 0) {
    levelSet[index] = -0.1;
  }
}

// Each cell within two of the surface takes the curvatures of its foot on that.
fn bendCell(index: u32) {
  let cell = cellAt(index);
  var slope = vec3f(0);
  @unroll for (var axis = 0; axis < DIMENSIONS; axis++) {
    slope[axis] = (levelSet[indexBeside(cell, axis, 1)] - levelSet[indexBeside(cell, axis, -1)]) / 2;
  }
  var curvatures = vec2f(0);
  if (abs(levelSet[index]) < 2 * length(slope)) {
    var place = pointOf(cell);
    for (var step = 0; step < 3; step++) {
      place = towardsLevel(place, places.spacing.x);
    }
    curvatures = curvaturesOf(jetAt(place));
  }
  meanCurvatures[index] = units.perCell * curvatures.x;
  gaussianCurvatures[index] = units.perCell * units.perCell * curvatures.y;
}
