// Takes one-sided differences of a level set φ, of first order or, with WENO, of fifth.
#include "ops/level-set/levels.wgsl"

// Gives the WENO slope of Jiang and Peng (2000) from five successive differences a to e, the farthest upwind first. The
// lanes of each vector belong to the three candidate stencils.
fn wenoSlope(a: f32, b: f32, c: f32, d: f32, e: f32) -> f32 {
  let secondDifferences = vec3f(a - 2 * b + c, b - 2 * c + d, c - 2 * d + e);
  let firstDifferences = vec3f(a - 4 * b + 3 * c, b - d, 3 * c - 4 * d + e);
  let smoothnessIndicators = secondDifferences * secondDifferences * (13.0 / 12) + firstDifferences * firstDifferences / 4 + 1e-6;
  let weights = vec3f(0.1, 0.6, 0.3) / (smoothnessIndicators * smoothnessIndicators);
  let candidates = vec3f(2 * a - 7 * b + 11 * c, 5 * c + 2 * d - b, 2 * c + 5 * d - e) / 6;
  return dot(weights, candidates) / dot(weights, vec3f(1));
}

// Gives the slope along an axis, from behind if `side` is -1 and from ahead if it is 1.
fn slopeFrom(cell: vec3i, axis: u32, side: i32) -> f32 {
  let scale = f32(side) / grid.spacing[axis];
  if (!WENO) {
    return scale * (levelSet[indexBeside(cell, axis, side)] - levelSet[indexOf(cell)]);
  }
  var line: array<f32, 6>;
  @unroll for (var k = 0; k < 6; k++) {
    line[k] = levelSet[indexBeside(cell, axis, side * (3 - k))];
  }
  return scale * wenoSlope(line[0] - line[1], line[1] - line[2], line[2] - line[3], line[3] - line[4], line[4] - line[5]);
}

// Gives Godunov's approximation of |∇φ|, for a front that moves outward at a speed of this sign.
fn upwindSteepness(cell: vec3i, speed: f32) -> f32 {
  var square = 0.0;
  @unroll for (var axis = 0; axis < DIMENSIONS; axis++) {
    let slope = max(0, max(sign(speed) * slopeFrom(cell, axis, -1), -sign(speed) * slopeFrom(cell, axis, 1)));
    square += slope * slope;
  }
  return sqrt(square);
}
