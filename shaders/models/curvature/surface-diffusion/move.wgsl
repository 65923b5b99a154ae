// The kernels that change a layer: its increment in a sub-step, its reinitialisation, and its repair after regrouping.
#include "lib/clock.wgsl"
#include "ops/level-set/band.wgsl"
#include "ops/level-set/upwind.wgsl"

var<uniform> clock: Clock;
var<storage, read> speeds: array<f32>;
var<storage, read_write> increments: array<f32>;
var<storage, read> owners: array<u32>;
var<storage, read_write> nextLevelSet: array<f32>;
var<storage, read_write> nextOwners: array<u32>;

// Nearer to the front than this many cells, redistancing would put noise into the curvature.
const FROZEN = 2.5;

// Finds the explicit increment r = -dt V |∇φ|.
fn findIncrement(item: u32) {
  let cell = bandCell(item);
  if (!isInGrid(cell)) {
    return;
  }
  let speed = speeds[indexOf(cell)];
  increments[indexOf(cell)] = 0;
  if (speed != 0) {
    increments[indexOf(cell)] = -clock.dt * speed * upwindSteepness(cell, speed);
  }
}

fn clearIncrement(index: u32) {
  increments[index] = 0;
}

fn addIncrement(item: u32) {
  let cell = bandCell(item);
  if (isInGrid(cell) && abs(nextLevelSet[indexOf(cell)]) < BAND_WIDTH - 1) {
    nextLevelSet[indexOf(cell)] += increments[indexOf(cell)];
  }
}

// A node outside belongs to the body of its lowest neighbour.
fn ownerOf(cell: vec3i) -> u32 {
  var lowest = indexOf(cell);
  for (var side = 0u; side < 2 * DIMENSIONS && levelSet[indexOf(cell)] >= 0; side++) {
    let beside = indexBeside(cell, side / 2, 2 * i32(side % 2) - 1);
    lowest = select(lowest, beside, levelSet[beside] < levelSet[lowest]);
  }
  return owners[lowest];
}

// Takes one Euler step of φ_t + sign(φ) (|∇φ| - 1) = 0, whose steady state is the signed distance.
fn reinitialiseCell(item: u32) {
  let cell = bandCell(item);
  if (!isInGrid(cell)) {
    return;
  }
  var value = levelSet[indexOf(cell)];
  if (abs(value) > FROZEN) {
    let finest = min(min(grid.spacing.x, grid.spacing.y), grid.spacing.z);
    // The step in pseudo-time is 0.4 of the finest spacing.
    value = sign(value) * clamp(abs(value) - 0.4 * finest * (upwindSteepness(cell, value) - 1), 1, BAND_WIDTH);
  }
  nextLevelSet[indexOf(cell)] = value;
  nextOwners[indexOf(cell)] = ownerOf(cell);
}

// Carries the bodies' numbers one node further outward, and leaves the level set as it is.
fn spreadOwner(item: u32) {
  let cell = bandCell(item);
  if (isInGrid(cell)) {
    nextOwners[indexOf(cell)] = ownerOf(cell);
    nextLevelSet[indexOf(cell)] = levelSet[indexOf(cell)];
  }
}

fn copyCell(item: u32) {
  let cell = bandCell(item);
  if (isInGrid(cell)) {
    nextOwners[indexOf(cell)] = owners[indexOf(cell)];
    nextLevelSet[indexOf(cell)] = levelSet[indexOf(cell)];
  }
}

// Continues a body's level set by a parabola, into the nodes that a neighbouring body owned before regrouping. Those
// now hold BAND_WIDTH. Each takes the axis direction along which the level set rises most steeply towards it.
fn extrapolateCell(index: u32) {
  var value = levelSet[index];
  var steepest = 0.0;
  for (var side = 0u; side < 2 * DIMENSIONS && levelSet[index] >= BAND_WIDTH; side++) {
    let way = 2 * i32(side % 2) - 1;
    let cell = cellAt(index);
    var row: vec3f; // These are the next three values in this direction.
    @unroll for (var k = 0; k < 3; k++) {
      row[k] = levelSet[indexBeside(cell, side / 2, (k + 1) * way)];
    }
    if (row.x < 3 && row.x - row.y > steepest) {
      steepest = row.x - row.y;
      value = max(0.01, row.x + steepest + select(0, clamp(row.x - 2 * row.y + row.z, -0.2, 0.2), row.z < row.y));
    }
  }
  nextLevelSet[index] = value;
}

// Redistancing is right to a hundredth of a cell, which four derivatives would feel. What was a distance stays as it was.
fn keepUnchangedCell(index: u32) {
  if (abs(levelSet[index]) < 4 && abs(levelSet[index] - nextLevelSet[index]) < 0.1) {
    nextLevelSet[index] = levelSet[index];
  }
}
