// The two phases whose levels are lowest at a cell. The cell belongs to the first.
struct Rank {
  lowest: f32,
  next: f32,
  owner: u32,
  rival: u32,
}

struct Phase {
  number: u32,
}

var<uniform> phase: Phase;

// Of the phases other than this one, the nearest.
fn nearestOther(rank: Rank) -> u32 {
  return select(rank.owner, rank.rival, rank.owner == phase.number);
}

// Half of this phase's level less the lowest of the others. It is negative only in the cells that the phase owns, and
// two phases agree on the wall between them.
fn coupledLevel(rank: Rank, level: f32) -> f32 {
  return (level - select(rank.lowest, rank.next, rank.owner == phase.number)) / 2;
}
