// The region under a profile, or where a field is above a level.
#include "lib/grid.wgsl"

struct Cut {
  level: f32, // for a profile, from the centre of the lowest cell
  rise: f32, // of the level from one row to the next
  unit: f32,
}

var<uniform> cut: Cut;
var<storage, read> sample: array<f32>;
var<storage, read_write> levelSet: array<f32>;

// Cuts a cell on the way to the squares of the sample and of its step along x.
fn term(index: u32) -> vec4f {
  let cell = cellAt(index);
  let step = sample[indexBeside(cell, 0, 1)] - sample[index];
  levelSet[index] = (cut.level + cut.rise * f32(cell.y) - sample[index]) / cut.unit;
  return vec4f(sample[index] * sample[index], step * step, 0, 0);
}
