// States (1 + dt η Δ²) δ = r in the inner tube, with the Dirichlet condition δ = r round it. The unknown is δ - r.
#include "models/curvature/surface-diffusion/stencil.wgsl"
#include "ops/solve/subset/vectors.wgsl"

var<storage, read> levelSet: array<f32>;
var<storage, read_write> increments: array<f32>;

const INNER_TUBE = 4;

// A node of the inner tube gets one row of the system.
fn copies(node: u32) -> u32 {
  return u32(abs(levelSet[node]) < INNER_TUBE);
}

// With x = δ - r, the system is (1 + dt η Δ²) x = -dt η Δ² r, and this forms its right side.
// The speed is not carried to the far corners of the stencil, so the node's own increment stands in there.
fn formRow(row: u32) {
  let node = nodeOfRow(row);
  findLines(node);
  var sum = 0.0;
  for (var tap = 0; tap < TAP_COUNT; tap++) {
    let other = lines[PLACES[tap] % 5].x + lines[PLACES[tap] / 5 % 5].y + lines[PLACES[tap] / 25].z;
    sum += TAPS[tap] * select(0, increments[other] - increments[node], abs(levelSet[other]) < BAND_WIDTH - 1);
  }
  solution[row] = 0;
  diagonal[row] = 1;
  rightSide[row] = -clock.dt * smoothing.eta * sum;
}

fn addSolution(row: u32) {
  increments[nodeOfRow(row)] += solution[row];
}
