// P^T A P along AXIS for an operator of blocks, and the scales of its smoother.
#include "ops/solve/coarse-grid.wgsl"
#include "ops/solve/offsets.wgsl"

var<storage, read_write> coarsened: array<Block>;
var<storage, read_write> foundScales: array<Row>;

// Coarse node i takes fine node 2i whole, and half of each of its neighbours.
fn coarseEntry(node: vec3i, offset: vec3i) -> Block {
  let along = unitStep(AXIS);
  let centre = 2 * offset[AXIS];
  var total = Block();
  for (var start = max(-1, centre - 2); start <= min(1, centre + 2); start++) {
    let fine = node * (1 + along) + start * along;
    for (var end = max(start, centre) - 1; end <= min(start, centre) + 1; end++) {
      let weight = (1 - 0.5 * f32(abs(start))) * (1 - 0.5 * f32(abs(end - centre))) * f32(isInGrid(fine));
      total += weight * entry(clamp(fine, vec3i(0), grid.cells - 1), offset * (1 - along) + (end - start) * along);
    }
  }
  return total;
}

fn coarsenNode(index: u32) {
  for (var slot = 0; slot < STORED; slot++) {
    coarsened[u32(slot) * launchItems.count + index] = coarseEntry(coarseNodeAt(index), offsetOfEntry(STORED - 1 + slot));
  }
}

fn findScale(row: u32) {
  var magnitude = Row(0);
  for (var number = 0; number < 2 * STORED - 1; number++) {
    let block = entry(cellAt(row), offsetOfEntry(number));
    @unroll for (var column = 0; column < DIMENSIONS; column++) {
      magnitude += abs(block[column]);
    }
  }
  foundScales[row] = select(Row(0), 1 / magnitude, magnitude > Row(1e-20));
}
