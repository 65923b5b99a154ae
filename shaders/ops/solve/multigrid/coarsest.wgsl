// Solves for the few nodes of the coarsest grid, by symmetric Gauss-Seidel sweeps in one thread.
#include "ops/solve/multigrid/stencil.wgsl"

var<storage, read> rightSide: array<f32>;
var<storage, read_write> solved: array<f32>;

const SWEEPS = 8;

fn relax(row: u32) {
  var residual = rightSide[row];
  for (var number = 0; number < ENTRIES; number++) {
    let column = min(row + indexOf(offsetOfEntry(number)), nodeCount() - 1);
    residual -= entries[u32(number) * nodeCount() + row] * solved[column];
  }
  let diagonal = entries[ENTRIES / 2 * nodeCount() + row];
  solved[row] += select(0, residual / diagonal, diagonal > 1e-20);
}

fn solveCoarsest(item: u32) {
  for (var row = 0u; row < nodeCount(); row++) {
    solved[row] = 0;
  }
  for (var sweep = 0; sweep < SWEEPS; sweep++) {
    for (var place = 0u; place < nodeCount(); place++) {
      let isBackward = sweep % 2 == 1;
      relax(select(place, nodeCount() - 1 - place, isBackward));
    }
  }
}
