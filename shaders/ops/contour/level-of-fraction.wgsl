// This turns volume fractions into a level set. Undoing the spline step makes it linear across the front.
#include "lib/ramp.wgsl"

var<storage, read> fractions: array<f32>;

fn depthAt(index: u32) -> f32 {
  if (RAMPED) {
    return inverseRamp(fractions[index]);
  }
  return fractions[index] - 0.5;
}
