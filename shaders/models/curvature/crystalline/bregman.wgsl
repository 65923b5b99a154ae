// The iteration of src/models/curvature/crystalline/split-bregman.ts, which states it. With FEM each simplex has its own
// b and d. Otherwise each node has one of each, for its forward differences.
#include "lib/progress.wgsl"
#include "models/curvature/crystalline/anisotropy.wgsl"
#include "models/curvature/crystalline/simplices.wgsl"

struct Bregman {
  q: f32, // This is dt / (c h²), where c is SPLITTING.
  forcedTravel: f32, // The forcing moves the front by this many cells in a step.
}

struct Sweep {
  colour: i32, // This is 0 for the red nodes and 1 for the black.
}

var<uniform> bregman: Bregman;
var<uniform> sweep: Sweep;
var<storage, read_write> levelSet: array<f32>; // This is v.
var<storage, read_write> data: array<f32>; // This is u.
var<storage, read_write> multipliers: array<f32>; // This is b.
var<storage, read_write> fluxes: array<f32>; // This is b - d.
var<storage, read_write> changes: array<f32>;

// Gives the index in `multipliers` and `fluxes` of one component, on one simplex of the cube whose lowest corner is `node`.
// simplices.wgsl says what a walk and its legs are.
fn slotOf(walk: i32, axis: u32, node: u32) -> u32 {
  return (u32(walk) * DIMENSIONS + axis) * u32(grid.cells.x * grid.cells.y * grid.cells.z) + node;
}

// Gives the corner of the cube at which a leg's difference starts. Forward differences all start at the lowest.
fn startOfLeg(walk: i32, leg: i32) -> vec3i {
  return i32(FEM) * cornerOfWalk(walk, leg);
}

// Before the level set is redistanced, `data` takes what the last solve changed. That is the next one's first guess.
fn rememberChange(node: u32) {
  data[node] = levelSet[node] - data[node];
}

// Sets u to the distance less the forcing's travel, and v to u plus the change that `rememberChange` kept.
fn beginSolve(node: u32) {
  let datum = levelSet[node] - bregman.forcedTravel;
  levelSet[node] = datum + data[node];
  data[node] = datum;
}

// Gives the mean of b - d over the simplices round the edge that leaves a node along an axis. On a wall, those that are
// missing stand in with the slope itself, which cancels their part of the Laplacian.
fn fluxAlong(node: vec3i, axis: u32, slope: f32) -> f32 {
  var sum = 0.0;
  @unroll for (var walk = 0; walk < SIMPLICES; walk++) {
    let leg = i32(axisOfLeg(walk, 1) == axis) + 2 * i32(DIMENSIONS == 3 && axisOfLeg(walk, 2) == axis);
    let lowest = node - startOfLeg(walk, leg);
    sum += select(-slope, fluxes[slotOf(walk, axis, indexOf(max(lowest, vec3i(0))))], !FEM || hasCube(lowest));
  }
  return sum / SIMPLICES;
}

// Takes a Gauss-Seidel step on (1 - c Laplacian) v = u + c div(b - d), for the nodes of one colour.
fn relaxNode(item: u32) {
  let half = u32(grid.cells.x + 1) / 2;
  var node = cellAt(item / half * u32(grid.cells.x));
  node.x = 2 * i32(item % half) + ((node.y + node.z + sweep.colour) & 1);
  if (node.x >= grid.cells.x) {
    return;
  }
  let index = indexOf(node);
  let value = levelSet[index];
  var divergence = 0.0;
  var diagonal = 0.0;
  @unroll for (var axis = 0; axis < DIMENSIONS; axis++) {
    let perCell = vec2f(vec2(node[axis] > 0, node[axis] + 1 < grid.cells[axis])) / grid.spacing[axis];
    let behind = perCell.x * (value - levelSet[indexBeside(node, axis, -1)]);
    let ahead = perCell.y * (levelSet[indexBeside(node, axis, 1)] - value);
    let fluxAhead = ahead + fluxAlong(node, axis, ahead);
    let fluxBehind = behind + fluxAlong(node - unitStep(axis), axis, behind);
    divergence += perCell.y * fluxAhead - perCell.x * fluxBehind;
    diagonal += dot(perCell, perCell);
  }
  let change = (data[index] - value + SPLITTING * divergence) / (1 + SPLITTING * diagonal);
  levelSet[index] = value + change;
  changes[index] = change;
}

fn valueOfNode(node: vec3i) -> f32 {
  return levelSet[indexOf(min(node, grid.cells - 1))];
}

// On each simplex this forms y = ∇v + b, and projects it on q W to give the next b. As d = y - b, b - d is 2 b - y.
fn projectNode(index: u32) {
  let node = cellAt(index);
  @unroll for (var walk = 0; walk < SIMPLICES; walk++) {
    var sum = vec3f(0);
    @unroll for (var leg = 0; leg < DIMENSIONS; leg++) {
      let axis = axisOfLeg(walk, leg);
      let start = node + startOfLeg(walk, leg);
      let slope = (valueOfNode(start + unitStep(axis)) - valueOfNode(start)) / grid.spacing[axis];
      sum += vec3f(unitStep(axis)) * (slope + multipliers[slotOf(walk, axis, index)]);
    }
    let multiplier = bregman.q * projectOnWulffShape(sum / bregman.q);
    @unroll for (var axis = 0; axis < DIMENSIONS; axis++) {
      multipliers[slotOf(walk, axis, index)] = multiplier[axis];
      fluxes[slotOf(walk, axis, index)] = 2 * multiplier[axis] - sum[axis];
    }
  }
}

// The stopping test divides the first sum by the second. The first is the squared norm of the latest change of v, and
// the second is 1, which makes the test absolute.
fn term(node: u32) -> vec4f {
  return vec4f(changes[node] * changes[node], f32(node == 0), 0, 0);
}

fn markPresentIfInside(node: u32) {
  if (levelSet[node] < 0) {
    markPresent();
  }
}
