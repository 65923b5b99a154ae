// Solves volume(level) = goal for a volume that falls as the level rises.
#include "lib/threshold.wgsl"

struct Rule {
  tolerance: f32, // relative
  trials: u32,
}

var<uniform> rule: Rule;
var<uniform> goal: f32;
var<uniform> totals: vec2f; // the volume at the current level, and its slope
var<storage, read_write> level: Threshold;

fn begin(item: u32) {
  level = Threshold(1, level.value, 0, 1, 0);
}

fn improve(item: u32) {
  if (level.searching == 0) {
    return;
  }
  let excess = totals.x - goal;
  if (excess > 0) {
    level.low = level.value;
  } else {
    level.high = level.value;
  }
  let newton = level.value + excess / max(-totals.y, 1e-20);
  let next = select((level.low + level.high) / 2, newton, newton > level.low && newton < level.high);
  level.trials++;
  if (abs(excess) <= rule.tolerance * goal || newton == level.value || level.trials == rule.trials) {
    level.searching = 0;
  } else {
    level.value = next;
  }
}
