// From the diffused matrices B to the next field A.
#include "lib/progress.wgsl"
#include "models/curvature/matrix-mbo/nearest.wgsl"
#include "models/curvature/matrix-mbo/nodes.wgsl"

struct Course {
  running: u32,
  moved: atomic<u32>,
}

var<storage, read> heat: array<f32>;
var<storage, read> fractions: array<f32>;
var<storage, read> weights: array<u32>;
var<storage, read_write> entries: array<f32>;
var<storage, read_write> scores: array<f32>;
var<storage, read_write> course: Course;

// A change below this is the rounding of the transforms.
const STILL = 2e-6;

fn heatAt(cell: u32) -> mat3x3f {
  var matrix: mat3x3f;
  @unroll for (var column = 0; column < SIZE; column++) {
    @unroll for (var row = 0; row < SIZE; row++) {
      matrix[column][row] = heat[startOfEntry(row, column) + cell];
    }
  }
  return matrix;
}

// The gain, moved to lie between 1/4 and 3/4. Cells outside the band keep the score 0.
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
  if (change > STILL && atomicLoad(&course.moved) == 0) {
    atomicStore(&course.moved, 1);
  }
}

// The field goes on after the last rotation has gone.
fn judgeStep(item: u32) {
  markPresent();
  course.running = atomicExchange(&course.moved, 0);
  if (course.running == 0) {
    markConverged();
  }
}

// The weight of the rotations, and that of n - <A, B>.
fn term(node: u32) -> vec4f {
  let cell = cellOfNode(node);
  var excess = f32(SIZE);
  for (var entry = 0u; entry < SIZE * SIZE; entry++) {
    excess -= entries[startOfEntry(entry, 0) + cell] * heat[startOfEntry(entry, 0) + cell];
  }
  return f32(weights[cell]) * vec4f(fractions[cell], excess, 0, 0);
}
