// What is done node by node.
#include "lib/progress.wgsl"
#include "models/curvature/pum-level-set/ranks.wgsl"
#include "ops/solve/subset/subset.wgsl"
#include "ops/solve/subset/vectors.wgsl"

struct History {
  count: u32,
  errors: array<f32, MOST_NEWTON_STEPS + 1>,
}

var<uniform> slopes: vec4f;
var<storage, read> given: array<f32>;
var<storage, read_write> levelSet: array<f32>;
var<storage, read_write> factors: array<f32>;
var<storage, read_write> previous: array<f32>;
var<storage, read_write> history: History;
var<storage, read_write> running: u32;

fn resetNode(node: u32) {
  factors[node] = 1;
  previous[node] = 1;
}

// A factor that reached 0 would make a false front, so no step changes one more than fourfold.
fn stepFactor(row: u32) {
  let node = nodeOfRow(row);
  previous[node] = factors[node];
  factors[node] = clamp(factors[node] + solution[row], factors[node] / 4, 4 * factors[node]);
}

fn beginHistory(item: u32) {
  history.count = 0;
}

fn recordError(item: u32) {
  history.errors[history.count] = slopes.z / max(slopes.y, 1e-30);
  history.count++;
}

fn guessLevel(row: u32) {
  solution[row] = levelSet[nodeOfRow(row)] * factors[nodeOfRow(row)];
}

fn takeGiven(row: u32) {
  rightSide[row] = given[nodeOfRow(row)];
}

// A node of the band takes its solution. Any other is as far as the nearest way through one of those.
fn fillNode(index: u32) {
  if (rows[index] != NO_ROW) {
    levelSet[index] = solution[rows[index]];
    return;
  }
  let node = nodeAt(index);
  const across = 6 * DEGREE + 1;
  let isNear = ranks[indexOfElement(min(node / DEGREE, mesh.elements - 1))] > 0;
  var least = f32(FAR);
  for (var near = 0; near < select(0, across * across, isNear); near++) {
    let other = clamp(node + vec2i(near % across, near / across) - 3 * DEGREE, vec2i(0), DEGREE * mesh.elements);
    let row = rows[indexOfNode(other)];
    if (row != NO_ROW) {
      least = min(least, abs(solution[row]) + distance(pointOfNode(node), pointOfNode(other)));
    }
  }
  levelSet[index] = select(least, -least, levelSet[index] < 0);
}

// Every projection smooths the front a little, so one at rest is given no second.
fn comeToRest(item: u32) {
  running = 0;
  markConverged();
}
