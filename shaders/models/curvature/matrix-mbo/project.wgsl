// These kernels take the diffused matrices B, in `heat`, to the next field A, in `entries`.
#include "lib/progress.wgsl"
#include "models/curvature/matrix-mbo/nearest.wgsl"
#include "models/curvature/matrix-mbo/nodes.wgsl"

var<storage, read> heat: array<f32>;
var<storage, read> fractions: array<f32>;
var<storage, read_write> entries: array<f32>;
var<storage, read_write> scores: array<f32>;
var<storage, read_write> running: u32;
var<storage, read_write> hasMoved: atomic<u32>;

// A change below this is the rounding of the transforms.
const ROUNDING = 2e-6;

fn heatAt(cell: u32) -> mat3x3f {
  var matrix: mat3x3f;
  @unroll for (var column = 0; column < SIZE; column++) {
    @unroll for (var row = 0; row < SIZE; row++) {
      matrix[column][row] = heat[startOfEntry(row, column) + cell];
    }
  }
  return matrix;
}

// The score is the gain, scaled to lie between 1/4 and 3/4. Cells outside the band keep the score 0.
fn scoreNode(node: u32) {
  let cell = cellOfNode(node);
  scores[cell] = 0.5 + nearestTo(heatAt(cell)).gain / 8;
}

fn projectNode(node: u32) {
  let cell = cellOfNode(node);
  let nearest = nearestTo(heatAt(cell));
  let matrix = fractions[cell] * nearest.rotation + (1 - fractions[cell]) * nearest.reflection;
  var change = 0.0;
  @unroll for (var column = 0; column < SIZE; column++) {
    @unroll for (var row = 0; row < SIZE; row++) {
      let at = startOfEntry(row, column) + cell;
      change = max(change, abs(matrix[column][row] - entries[at]));
      entries[at] = matrix[column][row];
    }
  }
  if (change > ROUNDING && atomicLoad(&hasMoved) == 0) {
    atomicStore(&hasMoved, 1);
  }
}

// Stops the run once a step has changed nothing.
// The run never vanishes, because the reflections go on moving after the last rotation has gone.
fn judgeStep(item: u32) {
  markPresent();
  running = atomicExchange(&hasMoved, 0);
  if (running == 0) {
    markConverged();
  }
}
