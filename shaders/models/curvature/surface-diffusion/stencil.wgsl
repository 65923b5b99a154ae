// The stencil of (1 + dt eta Laplacian^2).
#include "lib/clock.wgsl"
#include "lib/grid.wgsl"
#include "ops/solve/subset.wgsl"

struct Smoothing {
  eta: f32,
}

var<uniform> clock: Clock;
var<uniform> smoothing: Smoothing;

// TAPS has the isotropic Laplacian applied twice, on five nodes a side.
var<private> lines: array<vec3i, 5>;

fn findLines(node: u32) {
  @unroll for (var k = 0; k < 5; k++) {
    lines[k] = foldIntoGrid(cellAt(node) + k - 2) * vec3i(1, grid.cells.x, grid.cells.x * grid.cells.y);
  }
}
