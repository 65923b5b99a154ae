// Reinitialises a level set to the signed distance d in its narrow band, by Jacobi sweeps of |∇d| = 1. Signs never
// change, so each sweep can recognise the seeds, which are the cells beside the front, and leaves them as they are.
#include "ops/level-set/band.wgsl"
#include "ops/level-set/levels.wgsl"

var<storage, read_write> result: array<f32>;
var<storage, read_write> spare: array<f32>; // This is the other array of the sweeps, which is cleared too.

fn sideOf(value: f32) -> f32 {
  return select(1.0, -1.0, value < 0);
}

fn clearCell(index: u32) {
  let far = BAND_WIDTH * sideOf(levelSet[index]);
  result[index] = far;
  spare[index] = far;
}

fn copyCell(index: u32) {
  result[index] = levelSet[index];
}

// Beside the front the distance is the root of the level set's parabola along the normal. At a corner or on a
// ridge the central gradient is too small, and the crossings on the cell's own edges give a better slope.
fn seedCell(item: u32) {
  let cell = bandCell(item);
  if (!isInGrid(cell)) {
    return;
  }
  let side = sideOf(levelSet[indexOf(cell)]);
  let here = side * levelSet[indexOf(cell)];
  var central = vec3f(0);
  var acrossFront = vec3f(0);
  @unroll for (var axis = 0; axis < DIMENSIONS; axis++) {
    let beside = levelsBeside(cell, axis);
    let isAcross = (beside < vec2f(0)) != vec2(side < 0);
    let drops = select(vec2f(0), here - side * beside, isAcross);
    central[axis] = (beside.y - beside.x) / (2 * grid.spacing[axis]);
    acrossFront[axis] = max(drops.x, drops.y) / grid.spacing[axis];
  }
  let steepest = max(max(acrossFront.x, acrossFront.y), acrossFront.z);
  if (steepest == 0) {
    return;
  }
  // On a smooth front, a one-sided slope exceeds the central one only by its first-order error.
  var slope = select(length(central), steepest, steepest > 1.15 * length(central));
  if (2 * length(central) < length(acrossFront)) {
    slope = length(acrossFront);
  }
  let quadraticCorrection = side * here * secondDerivativesAt(cell).alongNormal / (2 * slope * slope);
  let isSmooth = slope == length(central) && abs(quadraticCorrection) < 0.15;
  result[indexOf(cell)] = side * max(here / slope * select(1, 1 + quadraticCorrection, isSmooth), 1e-20);
}

// Solves Godunov's discretisation of the Eikonal equation, in which max(d - origin, 0)² / step² sums to 1 over the axes.
// Each round solves the quadratic a x² - 2 b x + c = 0 for x = d - base, with the axes that are upwind of d so far.
fn solveEikonal(origins: vec3f, steps: vec3f) -> f32 {
  let alongOneAxis = origins + steps;
  var distance = min(min(alongOneAxis.x, alongOneAxis.y), alongOneAxis.z);
  let base = distance;
  @unroll for (var round = 1; round < DIMENSIONS; round++) {
    let weights = select(vec3f(0), 1 / (steps * steps), origins < vec3f(distance));
    let offsets = origins - base;
    let a = dot(weights, vec3f(1));
    let b = dot(weights, offsets);
    let c = dot(weights, offsets * offsets) - 1;
    distance = min(distance, base + (b + sqrt(max(0, b * b - a * c))) / a);
  }
  return distance;
}

fn sweepCell(item: u32) {
  let cell = bandCell(item);
  if (isInGrid(cell)) {
    result[indexOf(cell)] = sweptDistance(cell);
  }
}

// Gives a cell's next distance. Along each axis the upwind difference is (d - origin) / step. It is of second order if
// the cell beyond the nearer neighbour is nearer still, and no more than about a cell nearer.
fn sweptDistance(cell: vec3i) -> f32 {
  let value = levelSet[indexOf(cell)];
  let side = sideOf(value);
  const unreached = 100.0;
  var origins = vec3f(unreached);
  var steps = vec3f(1);
  var isSeed = false;
  @unroll for (var axis = 0; axis < DIMENSIONS; axis++) {
    let beside = side * levelsBeside(cell, axis);
    let nearest = min(beside.x, beside.y);
    let next = side * levelSet[indexBeside(cell, axis, select(2, -2, beside.x < beside.y))];
    let isSecondOrder = (next < nearest) & (nearest - next < 1.1 * grid.spacing[axis]);
    origins[axis] = select(nearest, (4 * nearest - next) / 3, isSecondOrder);
    steps[axis] = grid.spacing[axis] * select(1.0, 2.0 / 3, isSecondOrder);
    origins[axis] = select(origins[axis], unreached, nearest >= BAND_WIDTH);
    isSeed |= nearest < 0;
  }
  return select(side * min(solveEikonal(origins, steps), BAND_WIDTH), value, isSeed);
}
