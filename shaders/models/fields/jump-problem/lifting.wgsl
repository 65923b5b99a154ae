// The lifting T = sum of alpha_i (H - H_i) B_i, which carries both jumps. H is 1 outside and 0 inside, and B_i is the
// basis function of node i. A node at which the level set is 0 counts as outside.
#include "lib/place.wgsl"
#include "ops/level-set/levels.wgsl"

struct Method {
  cellSize: f32,
  bandWidth: f32, // A node that is this many cells from the front has no lifting.
  deltaWidth: f32, // This is the half-width of the smooth delta function, in cells.
  slopeWeight: f32, // This is 1, or 0 to leave the jump in slope out of the lifting.
}

var<uniform> method: Method;
// This is alpha, the jump continued from the front to each node.
var<storage, read_write> nodalJumps: array<f32>;

fn isOnWall(node: vec3i) -> bool {
  return any(isAxis() & ((node == vec3i(0)) | (node == grid.cells - 1)));
}

// Finds alpha = g + phi (j - grad g . n), where g and j are the jumps in value and in slope, and phi is the distance.
fn findLifting(index: u32) {
  let node = cellAt(index);
  nodalJumps[index] = 0;
  if (abs(levelSet[index]) >= method.bandWidth) {
    return;
  }
  // On a wall the difference is one-sided.
  let gradient = gradientAt(node) * select(vec3f(1), vec3f(2), (node == vec3i(0)) | (node == grid.cells - 1));
  let gradientNorm = max(length(gradient), 1e-20);
  let estimatedDistance = clamp(levelSet[index] / gradientNorm, -method.bandWidth, method.bandWidth);
  let distance = select(estimatedDistance, levelSet[index], IS_DISTANCE);
  var jump = method.slopeWeight * distance * method.cellSize * slopeJump(pointOf(node), 0);
  // The middle sample is g. The two at an eighth of a cell along the normal make -phi grad g . n.
  for (var side = -1.0; side < 2; side += 1) {
    let weight = select(-4 * side * distance, 1, side == 0);
    jump += weight * valueJump(pointOf(node) + side * method.cellSize / 8 * gradient / gradientNorm, 0);
  }
  nodalJumps[index] = jump;
}
