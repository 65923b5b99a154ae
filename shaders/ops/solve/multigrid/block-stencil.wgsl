// Applies a symmetric operator of blocks. Only the STORED_ENTRIES from the middle of the stencil on are kept, each as an
// array over all the nodes. Those that point out of the grid are zero, so what they multiply need only be in the array.
#include "ops/solve/offsets.wgsl"
#include "ops/solve/operand.wgsl"

var<storage, read> entries: array<Block>;

// An entry before the middle one is the transpose of the neighbour's entry for the opposite offset.
fn entry(node: vec3i, offset: vec3i) -> Block {
  let number = i32(numberOfEntry(offset)) - (STORED_ENTRIES - 1);
  let owner = select(indexOf(node), min(indexOf(node + offset), nodeCount() - 1), number < 0);
  let block = entries[u32(abs(number)) * nodeCount() + owner];
  return block * f32(number >= 0) + transpose(block) * f32(number < 0);
}

fn rowTimesOperand(row: u32) -> Row {
  let count = nodeCount();
  var total = entries[row] * operand[row];
  @unroll for (var slot = 1; slot < STORED_ENTRIES; slot++) {
    let stride = indexOf(offsetOfEntry(STORED_ENTRIES - 1 + slot));
    let behind = min(row - stride, count - 1);
    total += entries[slot * count + row] * operand[min(row + stride, count - 1)];
    total += operand[behind] * entries[slot * count + behind];
  }
  return total;
}
