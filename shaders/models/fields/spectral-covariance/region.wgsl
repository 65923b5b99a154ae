// Makes the level set of the region in which the sample exceeds a threshold, in the course of the reduction that sums
// the squares of the sample and of its differences along x.
#include "lib/grid.wgsl"

// For a field the threshold is constant. For a profile it is the height of each row, so the region lies under that.
struct Threshold {
  inFirstRow: f32,
  risePerRow: f32,
  unit: f32, // The level set is divided by this.
}

var<uniform> threshold: Threshold;
var<storage, read> sample: array<f32>;
var<storage, read_write> levelSet: array<f32>;

fn term(index: u32) -> vec4f {
  let cell = cellAt(index);
  let value = sample[index];
  let difference = sample[indexBeside(cell, 0, 1)] - value;
  levelSet[index] = (threshold.inFirstRow + threshold.risePerRow * f32(cell.y) - value) / threshold.unit;
  return vec4f(value * value, difference * difference, 0, 0);
}
