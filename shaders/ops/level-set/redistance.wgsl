// Redistancing in the band. Signs never change, so each sweep can tell the cells beside the front, and leaves them be.
#include "ops/level-set/band.wgsl"
#include "ops/level-set/levels.wgsl"

var<storage, read_write> result: array<f32>;
var<storage, read_write> spare: array<f32>;

fn sideOf(level: f32) -> f32 {
  return select(1.0, -1.0, level < 0);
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
// ridge the central gradient is too small, and the crossings on the cell's own edges say better.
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
  let bend = side * here * secondDerivativesAt(cell).y / (2 * slope * slope);
  let isSmooth = slope == length(central) && abs(bend) < 0.15;
  result[indexOf(cell)] = side * max(here / slope * select(1, 1 + bend, isSmooth), 1e-20);
}

// Solves sum of max(d - origin, 0)^2 / step^2 = 1, by dropping the axes that turn out not to be upwind.
fn solveEikonal(origins: vec3f, steps: vec3f) -> f32 {
  let single = origins + steps;
  var distance = min(min(single.x, single.y), single.z);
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
    result[indexOf(cell)] = sweptAt(cell);
  }
}

fn sweptAt(cell: vec3i) -> f32 {
  let level = levelSet[indexOf(cell)];
  let side = sideOf(level);
  var origins = vec3f(100);
  var steps = vec3f(1);
  var isSeed = false;
  @unroll for (var axis = 0; axis < DIMENSIONS; axis++) {
    let beside = side * levelsBeside(cell, axis);
    let nearest = min(beside.x, beside.y);
    let next = side * levelSet[indexBeside(cell, axis, select(2, -2, beside.x < beside.y))];
    let isSecondOrder = (next < nearest) & (nearest - next < 1.1 * grid.spacing[axis]);
    origins[axis] = select(nearest, (4 * nearest - next) / 3, isSecondOrder);
    steps[axis] = grid.spacing[axis] * select(1.0, 2.0 / 3, isSecondOrder);
    // A cell that has not been reached yet says nothing.
    origins[axis] = select(origins[axis], 100, nearest >= BAND_WIDTH);
    isSeed |= nearest < 0;
  }
  return select(side * min(solveEikonal(origins, steps), BAND_WIDTH), level, isSeed);
}
