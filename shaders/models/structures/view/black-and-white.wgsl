// The black-and-white part: where the score is above a level, within what is kept and what there is room for.
#include "lib/grid.wgsl"
#include "lib/threshold.wgsl"
#include "lib/ramp.wgsl"

var<uniform> level: Threshold;
var<storage, read> scores: array<f32>;
var<storage, read> limits: array<vec2f>;
var<storage, read_write> cutShares: array<f32>;

fn steepnessAt(index: u32) -> f32 {
  var gradient = vec3f(0);
  @unroll for (var axis = 0; axis < DIMENSIONS; axis++) {
    gradient[axis] = (scores[indexBeside(cellAt(index), axis, 1)] - scores[indexBeside(cellAt(index), axis, -1)]) / 2;
  }
  return max(length(gradient), 1e-3);
}

fn levelAt(index: u32) -> f32 {
  return scores[index] - level.value;
}

fn shareAt(index: u32) -> f32 {
  return clamp(0.5 + levelAt(index) / steepnessAt(index), limits[index].x, limits[index].y);
}

fn cutElement(index: u32) {
  cutShares[index] = shareAt(index);
}

// The same through the filter that pictures expect.
fn rampElement(index: u32) {
  cutShares[index] = ramp(levelAt(index) / steepnessAt(index));
}
