// Split Bregman for the least of |v - u|^2 / 2 + c q integral of sigma(grad v), in cells. With FEM each simplex has its
// own b and d. Otherwise a node has one, for its forward differences.
#include "lib/progress.wgsl"
#include "models/curvature/crystalline/anisotropy.wgsl"
#include "models/curvature/crystalline/simplices.wgsl"

struct Scheme {
  q: f32,
  push: f32, // how far the forcing moves the front in a step
  colour: i32,
}

var<uniform> scheme: Scheme;
var<storage, read_write> levelSet: array<f32>; // v
var<storage, read_write> targets: array<f32>; // u
var<storage, read_write> multipliers: array<f32>; // b
var<storage, read_write> fluxes: array<f32>; // b - d
var<storage, read_write> changes: array<f32>;

// The weight of the splitting. On a square, 2 takes the fewest iterations.
const C = 2.0;

fn slotOf(walk: i32, axis: u32, node: u32) -> u32 {
  return (u32(walk) * DIMENSIONS + axis) * u32(grid.cells.x * grid.cells.y * grid.cells.z) + node;
}

fn startOfLeg(walk: i32, leg: i32) -> vec3i {
  return i32(FEM) * cornerOfWalk(walk, leg);
}

// Before the level set is redistanced, `targets` takes what the last solve changed. That is the next one's first guess.
fn keepChange(node: u32) {
  targets[node] = levelSet[node] - targets[node];
}

fn beginSolve(node: u32) {
  let wanted = levelSet[node] - scheme.push;
  levelSet[node] = wanted + targets[node];
  targets[node] = wanted;
}

// The mean of b - d over the simplices round the edge that leaves a node along an axis. On a wall, those that are
// missing stand in with the slope itself, which cancels their share of the Laplacian.
fn fluxAlong(node: vec3i, axis: u32, slope: f32) -> f32 {
  var sum = 0.0;
  @unroll for (var walk = 0; walk < SIMPLICES; walk++) {
    let leg = i32(axisOfLeg(walk, 1) == axis) + 2 * i32(DIMENSIONS == 3 && axisOfLeg(walk, 2) == axis);
    let lowest = node - startOfLeg(walk, leg);
    sum += select(-slope, fluxes[slotOf(walk, axis, indexOf(max(lowest, vec3i(0))))], !FEM || hasCube(lowest));
  }
  return sum / SIMPLICES;
}

// Gauss-Seidel on (1 - c Laplacian) v = u + c div(b - d), for the nodes of one colour.
fn relaxNode(item: u32) {
  let half = u32(grid.cells.x + 1) / 2;
  var node = cellAt(item / half * u32(grid.cells.x));
  node.x = 2 * i32(item % half) + ((node.y + node.z + scheme.colour) & 1);
  if (node.x >= grid.cells.x) {
    return;
  }
  let index = indexOf(node);
  let level = levelSet[index];
  var pull = 0.0;
  var weight = 0.0;
  @unroll for (var axis = 0; axis < DIMENSIONS; axis++) {
    let perCell = vec2f(vec2(node[axis] > 0, node[axis] + 1 < grid.cells[axis])) / grid.spacing[axis];
    let behind = perCell.x * (level - levelSet[indexBeside(node, axis, -1)]);
    let ahead = perCell.y * (levelSet[indexBeside(node, axis, 1)] - level);
    let fluxAhead = ahead + fluxAlong(node, axis, ahead);
    let fluxBehind = behind + fluxAlong(node - unitStep(axis), axis, behind);
    pull += perCell.y * fluxAhead - perCell.x * fluxBehind;
    weight += dot(perCell, perCell);
  }
  let change = (targets[index] - level + C * pull) / (1 + C * weight);
  levelSet[index] = level + change;
  changes[index] = change;
}

fn levelOfNode(node: vec3i) -> f32 {
  return levelSet[indexOf(min(node, grid.cells - 1))];
}

fn projectNode(index: u32) {
  let node = cellAt(index);
  @unroll for (var walk = 0; walk < SIMPLICES; walk++) {
    var sum = vec3f(0);
    @unroll for (var leg = 0; leg < DIMENSIONS; leg++) {
      let axis = axisOfLeg(walk, leg);
      let start = node + startOfLeg(walk, leg);
      let slope = (levelOfNode(start + unitStep(axis)) - levelOfNode(start)) / grid.spacing[axis];
      sum += vec3f(unitStep(axis)) * (slope + multipliers[slotOf(walk, axis, index)]);
    }
    let multiplier = scheme.q * projected(sum / scheme.q);
    @unroll for (var axis = 0; axis < DIMENSIONS; axis++) {
      multipliers[slotOf(walk, axis, index)] = multiplier[axis];
      fluxes[slotOf(walk, axis, index)] = 2 * multiplier[axis] - sum[axis];
    }
  }
}

fn term(node: u32) -> vec4f {
  return vec4f(changes[node] * changes[node], f32(node == 0), 0, 0);
}

fn surveyNode(node: u32) {
  if (levelSet[node] < 0) {
    markPresent();
  }
}
