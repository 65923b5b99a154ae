// Solves volume(threshold) = targetVolume by Newton's method, with bisection whenever a step leaves the bracket.
// The volume must fall as the threshold rises.
#include "lib/threshold.wgsl"

struct StopRule {
  relativeTolerance: f32,
  maxTrials: u32,
}

// This is the result of the reduction at the present threshold.
struct Trial {
  volume: f32,
  derivative: f32,
}

var<uniform> stopRule: StopRule;
var<uniform> targetVolume: f32;
var<uniform> trial: Trial;
var<storage, read_write> threshold: Threshold;

fn beginSearch(item: u32) {
  threshold = Threshold(1, threshold.value, 0, 1, 0);
}

fn takeNewtonStep(item: u32) {
  if (threshold.searching == 0) {
    return;
  }
  let excess = trial.volume - targetVolume;
  if (excess > 0) {
    threshold.low = threshold.value;
  } else {
    threshold.high = threshold.value;
  }
  let newton = threshold.value + excess / max(-trial.derivative, 1e-20);
  let isInBracket = newton > threshold.low && newton < threshold.high;
  let next = select((threshold.low + threshold.high) / 2, newton, isInBracket);
  threshold.trials++;
  let isMet = abs(excess) <= stopRule.relativeTolerance * targetVolume;
  if (isMet || newton == threshold.value || threshold.trials == stopRule.maxTrials) {
    threshold.searching = 0;
  } else {
    threshold.value = next;
  }
}
