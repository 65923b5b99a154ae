// The lifting T = sum of alpha_i (H - H_i) B_i, and the solution on each side. A level of 0 counts as outside.
#include "lib/place.wgsl"
#include "ops/level-set/levels.wgsl"

struct Jumps {
  unit: f32, // the length of a cell
  reach: f32, // in cells, beyond which a node has no lifting
  width: f32, // of the smooth delta, in cells
  kink: f32, // 1, or 0 to leave the jump in slope out of the lifting
}

var<uniform> jumps: Jumps;
var<storage, read_write> lifts: array<f32>;

fn isOnWall(node: vec3i) -> bool {
  return any(isAxis() & ((node == vec3i(0)) | (node == grid.cells - 1)));
}

fn liftNode(index: u32) {
  let node = cellAt(index);
  lifts[index] = 0;
  if (abs(levelSet[index]) >= jumps.reach) {
    return;
  }
  // On a wall the difference is one-sided.
  let slope = gradientAt(node) * select(vec3f(1), vec3f(2), (node == vec3i(0)) | (node == grid.cells - 1));
  let steepness = max(length(slope), 1e-20);
  let distance = select(clamp(levelSet[index] / steepness, -jumps.reach, jumps.reach), levelSet[index], IS_DISTANCE);
  var sum = jumps.kink * distance * jumps.unit * slopeJump(pointOf(node), 0);
  for (var side = -1.0; side < 2; side += 1) {
    let weight = select(-4 * side * distance, 1, side == 0);
    sum += weight * valueJump(pointOf(node) + side * jumps.unit / 8 * slope / steepness, 0);
  }
  lifts[index] = sum;
}
