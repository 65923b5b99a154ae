// Computes the Galerkin product PᵀAP along AXIS, where P has the weights (1/2, 1, 1/2). The stencil falls into LINES
// of three entries along that axis, and each is coarsened by itself.
#include "ops/solve/multigrid/coarse-grid.wgsl"
#include "ops/solve/offsets.wgsl"

var<storage, read_write> coarsened: array<f32>; // This is laid out as in stencil.wgsl.

// The three entries of a stencil whose offsets along AXIS are -1, 0 and 1.
struct StencilLine {
  backward: f32,
  middle: f32,
  forward: f32,
}

fn lineOfEntries(node: vec3i, across: vec3i) -> StencilLine {
  let inside = clamp(node, vec3i(0), grid.cells - 1);
  let along = unitStep(AXIS);
  let exists = isInGrid(node);
  return StencilLine(
    select(0, entry(inside, across - along), exists),
    select(0, entry(inside, across), exists),
    select(0, entry(inside, across + along), exists),
  );
}

fn coarsenNode(index: u32) {
  // The numbers of two entries that are neighbours along AXIS differ by this.
  const entryStride = array(1, 3, 9)[AXIS];
  let count = i32(launchItems.count);
  let along = unitStep(AXIS);
  let node = coarseNodeAt(index) * (1 + along);
  var rowNorm = 0.0;
  var line = 0;
  loop {
    let middleEntry = line % entryStride + entryStride + line / entryStride * 3 * entryStride;
    let across = offsetOfEntry(middleEntry);
    let before = lineOfEntries(node - along, across);
    let here = lineOfEntries(node, across);
    let after = lineOfEntries(node + along, across);
    let backward = (before.backward + before.middle / 2 + here.backward) / 2;
    let forward = (after.forward + after.middle / 2 + here.forward) / 2;
    let halfWeighted = before.middle / 2 + before.forward + here.backward + here.forward + after.backward + after.middle / 2;
    let middle = here.middle + halfWeighted / 2;
    coarsened[(middleEntry - entryStride) * count + i32(index)] = backward;
    coarsened[middleEntry * count + i32(index)] = middle;
    coarsened[(middleEntry + entryStride) * count + i32(index)] = forward;
    rowNorm += abs(backward) + abs(middle) + abs(forward);
    continuing {
      line++;
      break if line == LINES;
    }
  }
  // The smoothing scales follow the entries.
  coarsened[3 * LINES * count + i32(index)] = select(0, 1 / rowNorm, rowNorm > 1e-20);
}
