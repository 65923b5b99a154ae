// A symmetric operator of blocks. Only the STORED entries from the middle one on are kept, each as an array of all the
// nodes. Those that point out of the grid are zero, so whatever they are multiplied by need only be in the array.
#include "ops/solve/offsets.wgsl"
#include "ops/solve/operand.wgsl"

var<storage, read> entries: array<Block>;

fn entry(node: vec3i, offset: vec3i) -> Block {
  let number = i32(numberOfEntry(offset)) - (STORED - 1);
  let owner = select(indexOf(node), min(indexOf(node + offset), nodeCount() - 1), number < 0);
  let block = entries[u32(abs(number)) * nodeCount() + owner];
  return block * f32(number >= 0) + transpose(block) * f32(number < 0);
}

fn rowTimesOperand(row: u32) -> Row {
  let count = nodeCount();
  var total = entries[row] * operand[row];
  @unroll for (var slot = 1; slot < STORED; slot++) {
    let stride = indexOf(offsetOfEntry(STORED - 1 + slot));
    let behind = min(row - stride, count - 1);
    total += entries[slot * count + row] * operand[min(row + stride, count - 1)];
    total += operand[behind] * entries[slot * count + behind];
  }
  return total;
}
