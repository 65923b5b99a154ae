// These kernels start the projection's solve, and take the level set from its solution.
#include "models/curvature/pum-level-set/band.wgsl"
#include "ops/solve/subset/subset.wgsl"
#include "ops/solve/subset/vectors.wgsl"

var<storage, read> integrals: array<f32>;
var<storage, read> factors: array<f32>;
var<storage, read_write> levelSet: array<f32>;

fn guessProduct(row: u32) {
  solution[row] = levelSet[nodeOfRow(row)] * factors[nodeOfRow(row)];
}

fn takeIntegral(row: u32) {
  rightSide[row] = integrals[nodeOfRow(row)];
}

// A node of the band takes its solution. Any other keeps its sign, and takes the shortest distance to the front by way
// of a node of the band, up to FAR.
fn updateLevelSet(index: u32) {
  if (rows[index] != NO_ROW) {
    levelSet[index] = solution[rows[index]];
    return;
  }
  let node = nodeAt(index);
  const across = 6 * DEGREE + 1;
  let isNear = ranks[indexOfElement(min(node / DEGREE, mesh.elements - 1))] > 0;
  var shortest = f32(FAR);
  for (var near = 0; near < select(0, across * across, isNear); near++) {
    let other = clamp(node + vec2i(near % across, near / across) - 3 * DEGREE, vec2i(0), DEGREE * mesh.elements);
    let row = rows[indexOfNode(other)];
    if (row != NO_ROW) {
      shortest = min(shortest, abs(solution[row]) + distance(pointOfNode(node), pointOfNode(other)));
    }
  }
  levelSet[index] = select(shortest, -shortest, levelSet[index] < 0);
}
