// The level set of a field of shares. Undoing the spline step makes it linear across the front.
#include "lib/ramp.wgsl"

var<storage, read> shares: array<f32>;

fn levelAt(index: u32) -> f32 {
  if (RAMPED) {
    return inverseRamp(shares[index]);
  }
  return shares[index] - 0.5;
}
