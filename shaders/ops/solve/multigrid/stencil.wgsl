// Applies an operator whose stencil is stored. Each of its ENTRIES is an array over all the nodes, and an array of
// smoothing scales follows them.
#include "ops/solve/offsets.wgsl"
#include "ops/solve/operand.wgsl"

var<storage, read> entries: array<f32>;

fn entry(node: vec3i, offset: vec3i) -> f32 {
  return entries[numberOfEntry(offset) * nodeCount() + indexOf(node)];
}

fn smoothingScale(row: u32) -> f32 {
  return entries[ENTRIES * nodeCount() + row];
}

// Entries that point out of the grid are zero, so whatever they are multiplied by need only be in the array.
fn rowTimesOperand(row: u32) -> f32 {
  let count = nodeCount();
  let strides = vec2u(vec2i(grid.cells.x, grid.cells.x * grid.cells.y));
  let corner = row + indexOf(offsetOfEntry(0));
  var total = 0.0;
  @unroll for (var number = 0; number < ENTRIES; number++) {
    let column = corner + number % 3 + number / 3 % 3 * strides.x + number / 9 * strides.y;
    total += entries[number * count + row] * operand[min(column, count - 1)];
  }
  return total;
}
