// This interpolates a field linearly, at a place in cells from its lowest corner. Beyond the outer cells it is constant.
#include "lib/grid.wgsl"

var<storage, read> values: array<f32>;

fn interpolated(place: vec3f) -> f32 {
  let inCells = clamp(place - 0.5, vec3f(0), vec3f(grid.cells - 1));
  var value = 0.0;
  @unroll for (var corner = 0; corner < 8; corner++) {
    const offset = vec3i(corner & 1, (corner >> 1) & 1, corner >> 2);
    let weights = select(1 - fract(inCells), fract(inCells), offset == vec3i(1));
    value += weights.x * weights.y * weights.z * values[indexOf(min(vec3i(inCells) + offset, grid.cells - 1))];
  }
  return value;
}
