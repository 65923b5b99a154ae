// Enters one phase in the ranks, from phase 0 up. A tie goes to the earlier phase.
#include "models/shared/rank.wgsl"

var<storage, read> levelSet: array<f32>;
var<storage, read_write> ranks: array<Rank>;

fn startRank(cell: u32) {
  ranks[cell] = Rank(levelSet[cell], 1e30, 0, 0);
}

fn enterRank(cell: u32) {
  let rank = ranks[cell];
  let level = levelSet[cell];
  let isLowest = level < rank.lowest;
  ranks[cell] = Rank(
    min(level, rank.lowest),
    min(max(level, rank.lowest), rank.next),
    select(rank.owner, phase.number, isLowest),
    select(select(rank.rival, phase.number, level < rank.next), rank.owner, isLowest),
  );
}
