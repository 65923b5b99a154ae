// Finds the volume fraction of each cell in which a function is negative. The function need not be a distance.
#include "models/shared/cell-fraction.wgsl"

var<storage, read_write> fractions: array<f32>;

// Only a cell that is within about one cell of the zero level, by the function's gradient, is partly filled.
fn findFraction(index: u32) {
  let cell = cellAt(index);
  fractions[index] = f32(levelSet[index] < 0);
  if (abs(levelSet[index]) < 1.1 * length(gradientAt(cell))) {
    fractions[index] = fractionOfLevelSet(cell, vec2f(1e-20, 1e20));
  }
}
