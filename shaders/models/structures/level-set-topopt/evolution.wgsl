// Advects and reinitialises the level set psi, on the grid of the nodes' indices. It is negative in the solid.
#include "lib/grid.wgsl"
#include "models/structures/level-set-topopt/nodes.wgsl"
#include "models/structures/level-set-topopt/schedule.wgsl"

struct Differences {
  backward: vec3f,
  forward: vec3f,
}

var<uniform> schedule: Schedule;
var<uniform> logMean: WeightedMean; // This is the mean logarithm of the sensitivity along the boundary.
var<storage, read> sensitivities: array<f32>;
var<storage, read> levelSet: array<f32>;
var<storage, read> original: array<f32>; // This is the level set as the reinitialisation found it.
var<storage, read_write> result: array<f32>;

// Without this curvature term the design fills with specks smaller than an element, which flatter the result.
const CURVATURE_WEIGHT = 0.2;
const PSEUDO_TIME_STEP = 0.5;

fn levelSetNear(node: vec3i, offset: vec3i) -> f32 {
  return levelSet[indexOf(clamp(node + offset, vec3i(0), grid.cells - 1))];
}

fn differencesAt(node: u32) -> Differences {
  var differences: Differences;
  @unroll for (var axis = 0; axis < DIMENSIONS; axis++) {
    differences.backward[axis] = levelSet[node] - levelSetNear(cellAt(node), -unitStep(axis));
    differences.forward[axis] = levelSetNear(cellAt(node), unitStep(axis)) - levelSet[node];
  }
  return differences;
}

// Gives Godunov's upwind |grad psi|, for a boundary that moves outward if the speed is positive.
fn godunovNorm(differences: Differences, speed: f32) -> f32 {
  return length(max(max(sign(speed) * differences.backward, -sign(speed) * differences.forward), vec3f(0)));
}

// Gives the curvature times |grad psi|, by central differences.
fn curvatureTerm(node: vec3i, differences: Differences) -> f32 {
  let gradient = (differences.backward + differences.forward) / 2;
  let squares = gradient * gradient;
  var total = dot(differences.forward - differences.backward, squares.yzx + squares.zxy);
  const AXIS_PAIRS = 2 * DIMENSIONS - 3;
  for (var axis = 0u; axis < AXIS_PAIRS; axis++) {
    let a = unitStep(axis);
    let b = unitStep((axis + 1) % 3);
    let mixed = (levelSetNear(node, a + b) - levelSetNear(node, a - b)
      - levelSetNear(node, b - a) + levelSetNear(node, -a - b)) / 4;
    total -= 2 * mixed * gradient[axis] * gradient[(axis + 1) % 3];
  }
  return total / (dot(gradient, gradient) + 1e-6);
}

// The speed on the grid of indices is the physical sensitivity times the volume of the node's elements.
fn advectNode(node: u32) {
  let geometricMean = exp(logMean.total / max(logMean.weight, 1e-20));
  let descent = sensitivities[node] / geometricMean - schedule.augmentedMultiplier;
  let speed = clamp(descent * abs(nodeData[node].signedVolume), -1, 1);
  let differences = differencesAt(node);
  let rate = CURVATURE_WEIGHT * curvatureTerm(cellAt(node), differences) - speed * godunovNorm(differences, speed);
  result[node] = min(levelSet[node] + schedule.timeStep * rate, nodeData[node].upperBound);
}

fn isBesideBoundary(node: u32) -> bool {
  var found = false;
  @unroll for (var axis = 0; axis < DIMENSIONS; axis++) {
    found |= (original[indexBeside(cellAt(node), axis, 1)] < 0) != (original[node] < 0);
    found |= (original[indexBeside(cellAt(node), axis, -1)] < 0) != (original[node] < 0);
  }
  return found;
}

// Reinitialisation begins by setting the nodes beside the boundary to psi / |grad psi|. They then stay fixed.
fn rescaleAtBoundary(node: u32) {
  let differences = differencesAt(node);
  let oneSided = max(abs(differences.backward), abs(differences.forward));
  let central = length(differences.backward + differences.forward) / 2;
  let gradientNorm = max(central, max(oneSided.x, max(oneSided.y, oneSided.z)));
  result[node] = select(levelSet[node], levelSet[node] / max(gradientNorm, 1e-9), isBesideBoundary(node));
}

// Takes a step of psi_t + sign(psi) (|grad psi| - 1) = 0. Far from any boundary psi would grow without end,
// so it is cut off.
fn relaxToDistance(node: u32) {
  let value = levelSet[node];
  let relaxed = value - PSEUDO_TIME_STEP * sign(original[node]) * (godunovNorm(differencesAt(node), original[node]) - 1);
  result[node] = select(clamp(relaxed, -MAX_DISTANCE, MAX_DISTANCE), value, isBesideBoundary(node));
}

fn keepSolid(node: u32) {
  result[node] = min(levelSet[node], nodeData[node].upperBound);
}
