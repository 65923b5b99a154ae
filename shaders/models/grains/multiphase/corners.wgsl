// Counts each grain's corners, which are as many as its sides, from the owners of the four cells round a grid point.
#include "models/grains/multiphase/tally.wgsl"

fn ownerAt(cell: vec2i) -> u32 {
  return ownerOf(unpackMixture(phases[indexOf(foldIntoGrid(vec3i(cell, 0)))]));
}

fn countCorners(item: u32) {
  let across = u32(grid.cells.x + select(1, 0, PERIODIC));
  let point = vec2i(vec2u(item % across, item / across));
  let owners = vec4u(ownerAt(point), ownerAt(point - vec2i(1, 0)), ownerAt(point - 1), ownerAt(point - vec2i(0, 1)));
  if (all(point < grid.cells.xy)) {
    atomicOr(&tallies[owners.x].owned, 1);
  }
  // A wall that ends on a side of the box makes a corner too. A grain that holds a diagonal keeps the other two apart.
  let onSide = !PERIODIC & any((point == vec2i(0)) | (point == grid.cells.xy));
  let changes = owners != owners.yzwx;
  let isCorner = (dot(vec4u(changes), vec4u(1)) >= select(3u, 2u, onSide)) & all(owners.xy != owners.zw);
  for (var k = 0; k < 4; k++) {
    if (isCorner & changes[k]) {
      atomicAdd(&tallies[owners[k]].corners, 1);
    }
  }
}
