// Draws a Gaussian sample on the periodic grid of a circulant embedding, and crops it.
#include "lib/hash.wgsl"
#include "lib/formula.wgsl"
#include "lib/grid.wgsl"

struct Sampling {
  rowLength: i32, // The cropped sample has this many cells along x.
  seed: u32,
  isProfile: u32,
  deviation: f32,
}

var<uniform> sampling: Sampling;
// These three are complex. The source holds the eigenvalues, and the destination receives the sample's modes.
var<storage, read> source: array<vec2f>;
var<storage, read_write> destination: array<vec2f>;
var<storage, read> periodicSample: array<vec2f>;
var<storage, read_write> sample: array<f32>;

const GOLDEN_RATIO_BITS = 0x9e3779b9u;

// Maps a hash to a number strictly between 0 and 1.
fn uniformOf(hash: u32) -> f32 {
  return (f32(hash >> 9) + 0.5) / 8388608;
}

// Draws a complex normal number by the Box-Muller transform. The hash of a mode does not depend on the grid, so a finer
// grid adds detail to the same sample.
fn drawMode(index: u32) {
  let cell = cellAt(index);
  let mode = vec2u(select(cell, cell - grid.cells, 2 * cell > grid.cells).xy);
  let hash = hashOf(hashOf(hashOf(sampling.seed + GOLDEN_RATIO_BITS) + mode.x) + mode.y);
  let clippedEigenvalue = max(0, source[index].x);
  let radius = sqrt(-2 * log(uniformOf(hash)) * clippedEigenvalue / f32(grid.cells.x * grid.cells.y));
  let turns = uniformOf(hashOf(hash + GOLDEN_RATIO_BITS));
  destination[index] = radius * vec2f(sineOfTurns(turns + 0.25), sineOfTurns(turns));
}

fn cropSample(index: u32) {
  let row = select(i32(index) / sampling.rowLength, 0, sampling.isProfile != 0);
  sample[index] = sampling.deviation * periodicSample[row * grid.cells.x + i32(index) % sampling.rowLength].x;
}
