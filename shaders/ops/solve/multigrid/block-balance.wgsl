// Away from the supports a rigid translation takes no force, so each row of blocks sums to zero. Rounding spoils that,
// and each coarser grid would make it four times worse, so it is restored on the diagonal blocks.
#include "ops/solve/offsets.wgsl"

var<storage, read_write> entries: array<Block>; // This is laid out as in block-stencil.wgsl.

fn balanceNode(row: u32) {
  var rowSum = entries[row];
  for (var slot = 1u; slot < STORED_ENTRIES; slot++) {
    let behind = min(row - indexOf(offsetOfEntry(STORED_ENTRIES - 1 + i32(slot))), nodeCount() - 1);
    rowSum += entries[slot * nodeCount() + row] + transpose(entries[slot * nodeCount() + behind]);
  }
  let excess = (rowSum + transpose(rowSum)) * 0.5;
  var diagonal = entries[row];
  var scale: Row;
  @unroll for (var k = 0; k < DIMENSIONS; k++) {
    scale[k] = diagonal[k][k];
  }
  @unroll for (var k = 0; k < DIMENSIONS; k++) {
    diagonal[k] -= select(Row(0), excess[k], abs(excess[k]) < NEGLIGIBLE_ROW_SUM * min(scale, Row(scale[k])));
  }
  entries[row] = diagonal;
}
