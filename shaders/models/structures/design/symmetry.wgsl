// Replaces each value by the mean of itself and its mirror images. The lowest of them does it for all.
#include "lib/grid.wgsl"

struct Mirror {
  axes: vec3u, // 1 or 0
}

var<uniform> mirror: Mirror;
var<storage, read_write> mirrored: array<Row>;

fn imageOf(cell: vec3i, number: u32) -> u32 {
  return indexOf(select(cell, grid.cells - 1 - cell, ((vec3u(number) >> vec3u(0, 1, 2)) & mirror.axes) == vec3u(1)));
}

fn mirrorCell(index: u32) {
  let cell = cellAt(index);
  if (any((2 * cell >= grid.cells) & (mirror.axes == vec3u(1)))) {
    return;
  }
  var total = Row(0);
  for (var number = 0u; number < 8; number++) {
    total += mirrored[imageOf(cell, number)];
  }
  for (var number = 0u; number < 8; number++) {
    mirrored[imageOf(cell, number)] = total / 8;
  }
}
