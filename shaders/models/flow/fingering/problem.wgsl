// Laplace's equation in the viscous fluid, outside the bubble: the pressure is 0 on the outlet and given on the front.
#include "ops/level-set/levels.wgsl"

var<storage, read> outlet: array<f32>;
var<storage, read> frontPressures: array<f32>;

// A level of exactly 0 is outside the bubble.
fn setLevels(index: u32) -> vec2f {
  return vec2f(-outlet[index], -levelSet[index] - 1e-30);
}

fn setValues(index: u32) -> vec2f {
  return vec2f(0, frontPressures[index]);
}

fn absorptionAndSource(index: u32) -> vec2f {
  return vec2f(0);
}
