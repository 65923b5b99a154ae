// Checking and showing the medium.
#include "lib/clock.wgsl"
#include "models/flow/hele-shaw/medium.wgsl"

var<uniform> clock: Clock;
var<storage, read> fractions: array<f32>;
var<storage, read_write> shown: array<f32>;

fn showPatches(index: u32) {
  shown[index] = patches[index].x;
}

fn showCoefficient(index: u32) {
  shown[index] = max(0, 1 / capacityAt(cellAt(index), clock.time));
}

// Their maxima are one more than the index of a dry node whose coefficient is not valid, and the range of the
// coefficient.
fn term(index: u32) -> vec4f {
  let g = 1 / capacityAt(cellAt(index), clock.time);
  return vec4f(select(0, f32(index + 1), g < 0 && fractions[index] < 1), g, -max(g, 0), 0);
}
