// The errors against a solution that has been typed for each side.
#include "models/fields/jump-problem/sides.wgsl"

var<storage, read_write> errors: array<f32>;

fn findError(index: u32) {
  let point = pointOf(cellAt(index));
  errors[index] = solution[index] - select(exactInside(point, 0), exactOutside(point, 0), levelSet[index] >= 0);
}

// Gives the largest error of either side, where the front crosses the edges that leave a node.
fn frontErrorAt(index: u32) -> f32 {
  let node = cellAt(index);
  var maxError = 0.0;
  for (var edge = 1; edge < (1 << DIMENSIONS) && abs(levelSet[index]) < method.bandWidth; edge++) {
    let end = node + ((vec3i(edge) >> vec3u(0, 1, 2)) & vec3i(1));
    let other = indexOf(min(end, grid.cells - 1));
    if (isInGrid(end) && (levelSet[other] < 0) != (levelSet[index] < 0)) {
      let fraction = levelSet[index] / (levelSet[index] - levelSet[other]);
      let point = mix(pointOf(node), pointOf(end), fraction);
      let insideError = abs(mix(inside[index], inside[other], fraction) - exactInside(point, 0));
      let outsideError = abs(mix(outside[index], outside[other], fraction) - exactOutside(point, 0));
      maxError = max(maxError, max(insideError, outsideError));
    }
  }
  return maxError;
}

fn term(index: u32) -> vec4f {
  let nodeError = abs(errors[index]);
  return vec4f(nodeError, frontErrorAt(index), 0, 0);
}
