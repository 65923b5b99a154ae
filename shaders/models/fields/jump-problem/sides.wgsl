// The solution on each side, continued over the elements that are cut, and its errors where the truth is known.
#include "models/fields/jump-problem/lifting.wgsl"

var<storage, read_write> solution: array<f32>;
var<storage, read_write> inside: array<f32>;
var<storage, read_write> outside: array<f32>;
var<storage, read_write> errors: array<f32>;

fn splitNode(index: u32) {
  if (isOnWall(cellAt(index))) {
    solution[index] = wallValue(pointOf(cellAt(index)), 0);
  }
  inside[index] = solution[index] - select(lifts[index], 0, levelSet[index] < 0);
  outside[index] = solution[index] + select(0, lifts[index], levelSet[index] < 0);
}

fn exactAt(point: vec3f) -> vec2f {
  return vec2f(exactInside(point, 0), exactOutside(point, 0));
}

fn compareNode(index: u32) {
  errors[index] = solution[index] - exactAt(pointOf(cellAt(index)))[u32(levelSet[index] >= 0)];
}

// The error at a node, and the worst of both sides where the front crosses the edges that leave it.
fn term(index: u32) -> vec4f {
  let node = cellAt(index);
  var worst = vec2f(0);
  for (var edge = 1; edge < (1 << DIMENSIONS) && abs(levelSet[index]) < jumps.reach; edge++) {
    let end = node + ((vec3i(edge) >> vec3u(0, 1, 2)) & vec3i(1));
    let other = indexOf(min(end, grid.cells - 1));
    if (isInGrid(end) && (levelSet[other] < 0) != (levelSet[index] < 0)) {
      let share = levelSet[index] / (levelSet[index] - levelSet[other]);
      let found = mix(vec2f(inside[index], outside[index]), vec2f(inside[other], outside[other]), share);
      worst = max(worst, abs(found - exactAt(mix(pointOf(node), pointOf(end), share))));
    }
  }
  return vec4f(abs(errors[index]), max(worst.x, worst.y), 0, 0);
}
