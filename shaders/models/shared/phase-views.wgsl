// The forms in which one of several ranked phases is seen.
#include "models/shared/rank.wgsl"

var<storage, read> levelSet: array<f32>;
var<storage, read> ranks: array<Rank>;
var<storage, read_write> seen: array<f32>;

// For contouring and labelling: not negative in just the cells that the phase owns.
fn levelAt(cell: u32) -> f32 {
  let depth = max(abs(coupledLevel(ranks[cell], levelSet[cell])), 1e-20);
  return select(-depth, depth, ranks[cell].owner == phase.number);
}

// The picture takes a gentle slope through 1/2, which leaves less of a gap at a junction than the shares would.
fn showPhase(cell: u32) {
  seen[cell] = saturate(0.5 + levelAt(cell) / 2);
}

fn showOwner(cell: u32) {
  seen[cell] = f32(ranks[cell].owner);
}
