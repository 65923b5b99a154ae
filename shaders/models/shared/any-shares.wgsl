// The shares of a level set that need be no distance.
#include "models/shared/level-share.wgsl"

var<storage, read_write> shares: array<f32>;

// Where it is flat, only its sign counts.
fn shareCell(index: u32) {
  let cell = cellAt(index);
  shares[index] = f32(levels[index] < 0);
  if (abs(levels[index]) < 1.1 * length(gradientAt(cell))) {
    shares[index] = shareOfLevel(cell, vec2f(1e-20, 1e20));
  }
}
