// Solves volume(level) = goal for a volume that falls as the level rises.
#include "lib/level.wgsl"

struct Goal {
  volume: f32,
  tolerance: f32,
  trials: u32,
}

var<uniform> goal: Goal;
var<uniform> totals: vec2f; // the volume at the current level, and its slope
var<storage, read_write> level: Level;

fn begin(item: u32) {
  level = Level(1, level.value, 0, 1, 0);
}

fn improve(item: u32) {
  if (level.searching == 0) {
    return;
  }
  let excess = totals.x - goal.volume;
  if (excess > 0) {
    level.low = level.value;
  } else {
    level.high = level.value;
  }
  let newton = level.value + excess / max(-totals.y, 1e-20);
  let next = select((level.low + level.high) / 2, newton, newton > level.low && newton < level.high);
  level.trials++;
  if (abs(excess) <= goal.tolerance || newton == level.value || level.trials == goal.trials) {
    level.searching = 0;
  } else {
    level.value = next;
  }
}
