// Moves the level set on the grid of the nodes' numbers, and makes it a distance again. It is negative in the solid.
#include "lib/grid.wgsl"
#include "models/structures/level-set-topopt/schedule.wgsl"

var<uniform> course: Course;
var<uniform> logSums: vec2f;
var<storage, read> levelSet: array<f32>;
var<storage, read> seeded: array<f32>;
var<storage, read> gains: array<f32>;
var<storage, read> nodeLimits: array<vec2f>; // the highest level, and the relative volume of the node's elements
var<storage, read_write> result: array<f32>;

// Without it the design fills with specks smaller than an element, which flatter the result.
const CURVATURE = 0.2;

struct Slopes {
  behind: vec3f,
  ahead: vec3f,
}

fn levelNear(node: vec3i, offset: vec3i) -> f32 {
  return levelSet[indexOf(clamp(node + offset, vec3i(0), grid.cells - 1))];
}

fn slopesAt(row: u32) -> Slopes {
  var slopes: Slopes;
  @unroll for (var axis = 0; axis < DIMENSIONS; axis++) {
    slopes.behind[axis] = levelSet[row] - levelNear(cellAt(row), -unitStep(axis));
    slopes.ahead[axis] = levelNear(cellAt(row), unitStep(axis)) - levelSet[row];
  }
  return slopes;
}

// Godunov's |grad psi|, for a front that moves outward if `way` is positive.
fn upwind(slopes: Slopes, way: f32) -> f32 {
  return length(max(max(sign(way) * slopes.behind, -sign(way) * slopes.ahead), vec3f(0)));
}

// The curvature times |grad psi|.
fn bendAt(node: vec3i, slopes: Slopes) -> f32 {
  let gradient = (slopes.behind + slopes.ahead) / 2;
  let squares = gradient * gradient;
  var total = dot(slopes.ahead - slopes.behind, squares.yzx + squares.zxy);
  for (var first = 0u; first < 2 * DIMENSIONS - 3; first++) {
    let a = unitStep(first);
    let b = unitStep((first + 1) % 3);
    let mixed = (levelNear(node, a + b) - levelNear(node, a - b) - levelNear(node, b - a) + levelNear(node, -a - b)) / 4;
    total -= 2 * mixed * gradient[first] * gradient[(first + 1) % 3];
  }
  return total / (dot(gradient, gradient) + 1e-6);
}

fn advanceNode(row: u32) {
  let reference = exp(logSums.y / max(logSums.x, 1e-20));
  let speed = clamp((gains[row] / reference - course.price) * abs(nodeLimits[row].y), -1, 1);
  let slopes = slopesAt(row);
  let change = CURVATURE * bendAt(cellAt(row), slopes) - speed * upwind(slopes, speed);
  result[row] = min(levelSet[row] + course.step * change, nodeLimits[row].x);
}

fn isBesideFront(row: u32) -> bool {
  var found = false;
  @unroll for (var axis = 0; axis < DIMENSIONS; axis++) {
    found |= (seeded[indexBeside(cellAt(row), axis, 1)] < 0) != (seeded[row] < 0);
    found |= (seeded[indexBeside(cellAt(row), axis, -1)] < 0) != (seeded[row] < 0);
  }
  return found;
}

fn seedNode(row: u32) {
  let slopes = slopesAt(row);
  let sides = max(abs(slopes.behind), abs(slopes.ahead));
  let steepness = max(length(slopes.behind + slopes.ahead) / 2, max(sides.x, max(sides.y, sides.z)));
  result[row] = select(levelSet[row], levelSet[row] / max(steepness, 1e-9), isBesideFront(row));
}

// Far from any front the level would grow without end, so it is cut off.
fn relaxNode(row: u32) {
  let level = levelSet[row];
  let relaxed = level - 0.5 * sign(seeded[row]) * (upwind(slopesAt(row), seeded[row]) - 1);
  result[row] = select(clamp(relaxed, -FAR, FAR), level, isBesideFront(row));
}

fn limitNode(row: u32) {
  result[row] = min(levelSet[row], nodeLimits[row].x);
}
