// Adds the lifting to the continuous part U. That gives the solution on each side, continued over the cut elements.
#include "models/fields/jump-problem/lifting.wgsl"

var<storage, read_write> solution: array<f32>;
var<storage, read_write> inside: array<f32>;
var<storage, read_write> outside: array<f32>;

fn splitSides(index: u32) {
  if (isOnWall(cellAt(index))) {
    solution[index] = wallValue(pointOf(cellAt(index)), 0);
  }
  let isInside = levelSet[index] < 0;
  inside[index] = solution[index] - select(nodalJumps[index], 0, isInside);
  outside[index] = solution[index] + select(0, nodalJumps[index], isInside);
}
