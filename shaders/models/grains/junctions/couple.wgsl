// Closes the gaps and overlaps that the phases left when each moved alone.
#include "lib/progress.wgsl"
#include "models/shared/rank.wgsl"

var<storage, read> ranks: array<Rank>;
var<storage, read_write> levelSet: array<f32>;

fn coupleCell(cell: u32) {
  levelSet[cell] = coupledLevelSet(ranks[cell], levelSet[cell]);
}

// The run goes on while any phase but the background owns a cell.
fn markPresentIfOwned(cell: u32) {
  if (ranks[cell].owner > 0) {
    markPresent();
  }
}
