// The shares of a level set that need be no distance.
#include "models/shared/level-share.wgsl"

var<storage, read_write> fractions: array<f32>;

// Where it is flat, only its sign counts.
fn shareCell(index: u32) {
  let cell = cellAt(index);
  fractions[index] = f32(levelSet[index] < 0);
  if (abs(levelSet[index]) < 1.1 * length(gradientAt(cell))) {
    fractions[index] = fractionOfLevelSet(cell, vec2f(1e-20, 1e20));
  }
}
