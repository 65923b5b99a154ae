// Replaces each value by the mean of itself and its mirror images.
#include "lib/grid.wgsl"

struct Symmetry {
  axes: vec3u, // This is 1 along each axis that is mirrored, and otherwise 0.
}

var<uniform> symmetry: Symmetry;
var<storage, read_write> values: array<Row>;

// Bit k of the image's number says whether it is reflected along axis k.
fn mirrorImage(cell: vec3i, number: u32) -> u32 {
  let isReflected = ((vec3u(number) >> vec3u(0, 1, 2)) & symmetry.axes) == vec3u(1);
  return indexOf(select(cell, grid.cells - 1 - cell, isReflected));
}

// The lowest of the images writes them all, so that no two threads touch the same value.
fn averageMirrorImages(index: u32) {
  let cell = cellAt(index);
  if (any((2 * cell >= grid.cells) & (symmetry.axes == vec3u(1)))) {
    return;
  }
  var total = Row(0);
  for (var number = 0u; number < 8; number++) {
    total += values[mirrorImage(cell, number)];
  }
  for (var number = 0u; number < 8; number++) {
    values[mirrorImage(cell, number)] = total / 8;
  }
}
