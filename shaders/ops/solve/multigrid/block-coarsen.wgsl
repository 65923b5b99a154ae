// Computes the Galerkin product PᵀAP along AXIS, for an operator of blocks.
#include "ops/solve/multigrid/coarse-grid.wgsl"
#include "ops/solve/offsets.wgsl"

var<storage, read_write> coarsened: array<Block>; // This is laid out as in block-stencil.wgsl.

// Coarse node i takes fine node 2i whole, and half of each of its neighbours.
fn coarseEntry(node: vec3i, offset: vec3i) -> Block {
  let along = unitStep(AXIS);
  let centre = 2 * offset[AXIS];
  var total = Block();
  // The loop visits each pair of fine nodes that A couples, with `start` beside this coarse node and `end` beside the
  // other. Both are counted along AXIS from this node, and the other lies at `centre`.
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
    coarsened[u32(slot) * launchItems.count + index] = coarseEntry(node, offsetOfEntry(STORED_ENTRIES - 1 + slot));
    continuing {
      slot++;
      break if slot == STORED_ENTRIES;
    }
  }
}
