// Each of several phases has a level set. A cell belongs to the phase whose level set is lowest there.

struct Rank {
  lowest: f32, // This is the level set of the owner.
  next: f32, // This is the level set of the runner-up.
  owner: u32,
  runnerUp: u32,
}

struct Phase {
  number: u32,
}

// A pass works on this one phase.
var<uniform> phase: Phase;

fn nearestOtherPhase(rank: Rank) -> u32 {
  return select(rank.owner, rank.runnerUp, rank.owner == phase.number);
}

// Gives (φ_i - min over j ≠ i of φ_j) / 2. It is negative only in the cells that phase i owns, so any two phases agree
// on where the interface between them is.
fn coupledLevelSet(rank: Rank, own: f32) -> f32 {
  return (own - select(rank.lowest, rank.next, rank.owner == phase.number)) / 2;
}
