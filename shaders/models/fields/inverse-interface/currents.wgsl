// Poses the problem for the potential round grounded conductors, with a current through the walls. Lengths are in cells.
#include "lib/grid.wgsl"

// These are the Neumann data: the outward normal derivative on the walls at each end of an axis.
struct Current {
  atLowWalls: f32,
  atHighWalls: f32,
}

var<uniform> current: Current;
// These two level sets are negative in the conductors, and round them.
var<storage, read> conductors: array<f32>;
var<storage, read_write> surroundings: array<f32>;
var<storage, read_write> sources: array<f32>;

// The current through a wall becomes a source in the cell beside it.
fn poseProblem(index: u32) {
  let cell = cellAt(index).xy;
  surroundings[index] = -conductors[index];
  let byAxis = current.atLowWalls * vec2f(cell == vec2i(0)) + current.atHighWalls * vec2f(cell == grid.cells.xy - 1);
  sources[index] = byAxis.x + byAxis.y;
}
