// Finds the signed distance in the metric of the mobility, for the seeds and the sweeps of the shared redistancing.
#include "models/curvature/crystalline/anisotropy.wgsl"
#include "models/curvature/crystalline/simplices.wgsl"
#include "ops/level-set/redistance.wgsl"

struct Mobility {
  axial: f32,
}

// A front of unit speed takes these times to come from a neighbour, and to go to it.
struct TravelTimes {
  inward: f32,
  outward: f32,
}

var<uniform> mobility: Mobility;
var<storage, read> travelTimes: array<TravelTimes>;

fn mobilityOf(gradient: vec3f) -> f32 {
  return select(supportFunction(gradient.xy) + mobility.axial * abs(gradient.z), length(gradient), ROUND_MOBILITY);
}

// Says whether a node and its neighbour at this offset are corners of one simplex.
fn sharesSimplex(offset: vec3i) -> bool {
  return all(offset >= vec3i(0)) | all(offset <= vec3i(0));
}

// Gives the mobility of the gradient on a simplex, if the front crosses that, and else 0.
fn steepnessOf(lowest: vec3i, walk: i32) -> f32 {
  var before = levelSet[indexOf(foldIntoGrid(lowest))];
  var minValue = before;
  var maxValue = before;
  var gradient = vec3f(0);
  for (var leg = 0; leg < DIMENSIONS; leg++) {
    let value = levelSet[indexOf(foldIntoGrid(lowest + cornerOfWalk(walk, leg + 1)))];
    gradient += vec3f(unitStep(axisOfLeg(walk, leg))) * (value - before);
    minValue = min(minValue, value);
    maxValue = max(maxValue, value);
    before = value;
  }
  return select(0, mobilityOf(gradient / grid.spacing), (minValue < 0) & (maxValue >= 0) & hasCube(lowest));
}

// The seed |v| / β(∇v) is exact beside a flat facet, so a facet that should rest does.
fn seedBySimplices(item: u32) {
  let cell = bandCell(item);
  if (!isInGrid(cell) || abs(levelSet[indexOf(cell)]) > 4) {
    return;
  }
  var steepest = 0.0;
  for (var simplex = 0; simplex < ORDERS * (DIMENSIONS + 1); simplex++) {
    let walk = simplex % ORDERS;
    steepest = max(steepest, steepnessOf(cell - cornerOfWalk(walk, simplex / ORDERS), walk));
  }
  let value = levelSet[indexOf(cell)];
  if (steepest > 0) {
    result[indexOf(cell)] = sideOf(value) * max(abs(value) / steepest, 1e-20);
  }
}

// Takes one sweep of a shortest-path iteration: a node's distance is at most a neighbour's on the same side plus the travel
// time between them. A seed, which shares a simplex with a node across the front, keeps its value.
fn sweepByNeighbours(item: u32) {
  let cell = bandCell(item);
  if (!isInGrid(cell)) {
    return;
  }
  let value = levelSet[indexOf(cell)];
  let side = sideOf(value);
  let strides = vec3i(1, grid.cells.x, grid.cells.x * grid.cells.y);
  // A neighbour's index is the sum of one component of these for each axis. They are clamped at the walls.
  let lines = array(max(cell - 1, vec3i(0)) * strides, cell * strides, min(cell + 1, grid.cells - 1) * strides);
  var shortest = abs(value);
  var isSeed = false;
  @unroll for (var neighbour = 0; neighbour < NEIGHBOURS; neighbour++) {
    const offset = vec3i(neighbour % 3 - 1, neighbour / 3 % 3 - 1, select(0, neighbour / 9 - 1, DIMENSIONS == 3));
    let beside = side * levelSet[lines[offset.x + 1].x + lines[offset.y + 1].y + lines[offset.z + 1].z];
    isSeed |= (beside < 0) & sharesSimplex(offset);
    let time = select(travelTimes[neighbour].inward, travelTimes[neighbour].outward, value < 0);
    shortest = min(shortest, select(beside + time, shortest, beside < 0));
  }
  result[indexOf(cell)] = select(side * shortest, value, isSeed);
}
