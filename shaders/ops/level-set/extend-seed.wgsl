// Starts an extension from the values that the caller's `fn seedValue(cell: vec3i) -> f32` gives beside the front.
#include "ops/level-set/extend.wgsl"

fn seedCell(item: u32) {
  let cell = bandCell(item);
  if (isInGrid(cell)) {
    extended[indexOf(cell)] = UNKNOWN;
    if (isSeed(cell)) {
      extended[indexOf(cell)] = seedValue(cell);
    }
  }
}
