// Shows the medium, and finds the range of its coefficient g.
#include "lib/clock.wgsl"
#include "models/flow/hele-shaw/medium.wgsl"

var<uniform> clock: Clock;
var<storage, read> fills: array<f32>;
var<storage, read_write> shown: array<f32>;

fn showPatches(index: u32) {
  shown[index] = patches[index].coverage;
}

fn showCoefficient(index: u32) {
  shown[index] = max(0, 1 / capacityAt(cellAt(index), clock.time));
}

// The maxima of these terms name a dry node whose coefficient is invalid, if there is one, and give the range of g.
fn term(index: u32) -> vec4f {
  let g = 1 / capacityAt(cellAt(index), clock.time);
  let invalidNodeFromOne = select(0, f32(index + 1), g < 0 && fills[index] < 1);
  return vec4f(invalidNodeFromOne, g, -max(g, 0), 0);
}
