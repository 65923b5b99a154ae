// Ranks the phases at each cell. They are entered one at a time from phase 0 up, and a tie goes to the earlier one.
#include "models/shared/rank.wgsl"

var<storage, read> levelSet: array<f32>;
var<storage, read_write> ranks: array<Rank>;

fn enterFirstPhase(cell: u32) {
  ranks[cell] = Rank(levelSet[cell], 1e30, 0, 0);
}

fn enterLaterPhase(cell: u32) {
  let rank = ranks[cell];
  let own = levelSet[cell];
  let isLowest = own < rank.lowest;
  ranks[cell] = Rank(
    min(own, rank.lowest),
    min(max(own, rank.lowest), rank.next),
    select(rank.owner, phase.number, isLowest),
    select(select(rank.runnerUp, phase.number, own < rank.next), rank.owner, isLowest),
  );
}
