// P^T A P along AXIS for an operator of blocks, and the scales of its smoother.
#include "ops/solve/multigrid/coarse-grid.wgsl"
#include "ops/solve/offsets.wgsl"

var<storage, read_write> coarsened: array<Block>;
var<storage, read_write> foundScales: array<Row>;

// Coarse node i takes fine node 2i whole, and half of each of its neighbours.
fn coarseEntry(node: vec3i, offset: vec3i) -> Block {
  let along = unitStep(AXIS);
  let centre = 2 * offset[AXIS];
  var total = Block();
  // Each pair of adjacent fine nodes: `start` from this coarse node, and `end` near the other.
  var start = max(-1, centre - 2);
  var end = max(start, centre) - 1;
  loop {
    let fine = node * (1 + along) + start * along;
    let weight = (1 - 0.5 * f32(abs(start))) * (1 - 0.5 * f32(abs(end - centre))) * f32(isInGrid(fine));
    total += weight * entry(clamp(fine, vec3i(0), grid.cells - 1), offset * (1 - along) + (end - start) * along);
    continuing {
      let isLastEnd = end > min(start, centre);
      start += i32(isLastEnd);
      end = select(end + 1, max(start, centre) - 1, isLastEnd);
      break if start > min(1, centre + 2);
    }
  }
  return total;
}

fn coarsenNode(index: u32) {
  let node = coarseNodeAt(index);
  var slot = 0;
  loop {
    coarsened[u32(slot) * launchItems.count + index] = coarseEntry(node, offsetOfEntry(STORED - 1 + slot));
    continuing {
      slot++;
      break if slot == STORED;
    }
  }
}

fn findScale(row: u32) {
  let node = cellAt(row);
  var magnitude = Row(0);
  var number = 0;
  loop {
    let block = entry(node, offsetOfEntry(number));
    @unroll for (var column = 0; column < DIMENSIONS; column++) {
      magnitude += abs(block[column]);
    }
    continuing {
      number++;
      break if number == 2 * STORED - 1;
    }
  }
  foundScales[row] = select(Row(0), 1 / magnitude, magnitude > Row(1e-20));
}
