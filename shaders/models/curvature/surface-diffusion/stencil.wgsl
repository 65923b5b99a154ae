// The stencil of 1 + dt η Δ². TAPS has the weights of Δ², and PLACES their places in a block of five nodes a side.
#include "lib/clock.wgsl"
#include "lib/grid.wgsl"
#include "ops/solve/subset/subset.wgsl"

struct Smoothing {
  eta: f32, // This is the paper's η times the largest γ, over the fourth power of a cell's shortest side.
}

var<uniform> clock: Clock;
var<uniform> smoothing: Smoothing;

// For each of the block's five positions, this holds what it adds to a node's index along each axis.
var<private> lines: array<vec3i, 5>;

fn findLines(node: u32) {
  @unroll for (var k = 0; k < 5; k++) {
    lines[k] = foldIntoGrid(cellAt(node) + k - 2) * vec3i(1, grid.cells.x, grid.cells.x * grid.cells.y);
  }
}
