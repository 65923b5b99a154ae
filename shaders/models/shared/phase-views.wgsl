// Turns one of several ranked phases into what contouring and the picture need.
#include "models/shared/rank.wgsl"

var<storage, read> levelSet: array<f32>;
var<storage, read> ranks: array<Rank>;
var<storage, read_write> shown: array<f32>;

// This is positive in exactly the cells that the phase owns.
fn depthAt(cell: u32) -> f32 {
  let depth = max(abs(coupledLevelSet(ranks[cell], levelSet[cell])), 1e-20);
  return select(-depth, depth, ranks[cell].owner == phase.number);
}

// The picture takes a gentle slope through 1/2, which leaves less of a gap at a junction than volume fractions would.
fn showPhase(cell: u32) {
  shown[cell] = saturate(0.5 + depthAt(cell) / 2);
}

fn showOwner(cell: u32) {
  shown[cell] = f32(ranks[cell].owner);
}
