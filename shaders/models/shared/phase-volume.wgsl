// These terms sum to the area of one phase, in cells.
#include "lib/ramp.wgsl"
#include "models/shared/rank.wgsl"

var<storage, read> ranks: array<Rank>;

// A cell is divided between its owner and the runner-up, so the areas of all phases add up to the box.
fn term(cell: u32) -> vec4f {
  let rank = ranks[cell];
  let owned = ramp((rank.next - rank.lowest) / 2);
  return vec4f(select(select(0, 1 - owned, rank.runnerUp == phase.number), owned, rank.owner == phase.number));
}
