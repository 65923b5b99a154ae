// Walls within a cell: the share of the rotation is 1/2 + (score - level) / width, and the width is the score's change
// over one cell.
#include "lib/threshold.wgsl"
#include "models/curvature/matrix-mbo/nodes.wgsl"

var<uniform> level: Threshold;
var<storage, read> scores: array<f32>;
var<storage, read> weights: array<u32>;
var<storage, read_write> widths: array<f32>;
var<storage, read_write> fractions: array<f32>;

fn measureNode(node: u32) {
  let index = cellOfNode(node);
  let cell = cellAt(index);
  var change = vec3f(0);
  @unroll for (var axis = 0; axis < DIMENSIONS; axis++) {
    let beside = vec2f(scores[indexBeside(cell, axis, -1)], scores[indexBeside(cell, axis, 1)]);
    let ends = select(vec2f(scores[index]), beside, beside > vec2f(0));
    change[axis] = (ends.y - ends.x) / select(1.0, 2.0, all(beside > vec2f(0)));
  }
  widths[index] = max(length(change), 1e-6);
}

fn shareOf(cell: u32) -> f32 {
  return saturate(0.5 + (scores[cell] - level.value) / widths[cell]);
}

fn shareNode(node: u32) {
  fractions[cellOfNode(node)] = shareOf(cellOfNode(node));
}

// The weight of the rotations, and its derivative by the level.
fn term(node: u32) -> vec4f {
  let cell = cellOfNode(node);
  let share = shareOf(cell);
  return f32(weights[cell]) * vec4f(share, select(0, -1 / widths[cell], share > 0 && share < 1), 0, 0);
}
