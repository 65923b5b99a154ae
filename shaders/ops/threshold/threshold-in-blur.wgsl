// Thresholds each value of a blur's last pass as it is made, so that the blurred field is never stored.
#include "ops/threshold/threshold.wgsl"

var<private> largestFraction: f32;

fn keepBlurred(index: u32, value: f32) {
  largestFraction = max(largestFraction, fillCell(index, fractionOfScore(withBias(index, value))));
}

fn endStretch() {
  if (largestFraction > 0) {
    markPresent();
  }
}
