// Cuts the result of a blur at once, in place of keeping it.
#include "ops/threshold/threshold.wgsl"

var<private> fullest: f32;

fn keepBlurred(index: u32, value: f32) {
  fullest = max(fullest, fillCell(index, shareOfScore(biased(index, value))));
}

fn endStretch() {
  if (fullest > 0) {
    markPresent();
  }
}
