// What the solid and gravity add to the heat of the liquid.
#include "lib/grid.wgsl"

struct Gravity {
  perCell: f32, // the score lost for each cell upward
  lowest: f32, // the cell at which it is 0, so that it is nowhere positive
}

var<uniform> gravity: Gravity;
var<storage, read> room: array<f32>;
var<storage, read> blurredRoom: array<f32>;
var<storage, read_write> bias: array<f32>;
var<storage, read_write> restless: array<u32>;

// On entry the bias is the blurred affinity. A cell is restless if the wall alone brings its score within reach of the
// ramp, dry or wet: 2 says that liquid may form there, and 1 that vapour may.
fn finishBias(index: u32) {
  let weighted = bias[index] - gravity.perCell * (f32(cellAt(index)[DIMENSIONS - 1]) - gravity.lowest);
  let marks = select(0u, 2u, bias[index] > 0.15) | select(0u, 1u, weighted + blurredRoom[index] < 0.85);
  restless[index] = select(0, marks, room[index] > 0);
  bias[index] = weighted;
}
