// The potential round grounded conductors, under a current through the walls. Lengths are in cells.
#include "ops/immersed/grounded.wgsl"

struct Current {
  low: f32, // the slope along the outward normal, on the walls at the low end of an axis
  high: f32,
}

var<uniform> current: Current;
var<storage, read> conductors: array<f32>;
var<storage, read_write> surroundings: array<f32>;
var<storage, read_write> feeds: array<f32>;

fn prepareCell(index: u32) {
  let cell = cellAt(index).xy;
  surroundings[index] = -conductors[index];
  feeds[index] = dot(current.low * vec2f(cell == vec2i(0)) + current.high * vec2f(cell == grid.cells.xy - 1), vec2f(1));
}
