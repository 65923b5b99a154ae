// Numbers the entries of a stencil of 3 x 3 or 3 x 3 x 3 by their offsets, with x varying fastest.
#include "lib/grid.wgsl"

fn offsetOfEntry(number: i32) -> vec3i {
  return select(vec3i(0), number / vec3i(1, 3, 9) % 3 - 1, isAxis());
}

fn numberOfEntry(offset: vec3i) -> u32 {
  return u32(dot(offset + 1, select(vec3i(0), vec3i(1, 3, 9), isAxis())));
}

fn nodeCount() -> u32 {
  return u32(grid.cells.x * grid.cells.y * grid.cells.z);
}
