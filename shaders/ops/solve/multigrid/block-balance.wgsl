// Away from the supports, moving every node alike takes no force. Rounding spoils that, and each coarser grid would make
// it four times worse, so it is restored on the diagonal blocks.
#include "ops/solve/offsets.wgsl"

var<storage, read_write> entries: array<Block>; // as ops/solve/block-stencil.wgsl has them

fn balanceNode(row: u32) {
  var sum = entries[row];
  for (var slot = 1u; slot < STORED; slot++) {
    let behind = min(row - indexOf(offsetOfEntry(STORED - 1 + i32(slot))), nodeCount() - 1);
    sum += entries[slot * nodeCount() + row] + transpose(entries[slot * nodeCount() + behind]);
  }
  let excess = (sum + transpose(sum)) * 0.5;
  var diagonal = entries[row];
  var scale: Row;
  @unroll for (var k = 0; k < DIMENSIONS; k++) {
    scale[k] = diagonal[k][k];
  }
  @unroll for (var k = 0; k < DIMENSIONS; k++) {
    diagonal[k] -= select(Row(0), excess[k], abs(excess[k]) < ROUNDING * min(scale, Row(scale[k])));
  }
  entries[row] = diagonal;
}
