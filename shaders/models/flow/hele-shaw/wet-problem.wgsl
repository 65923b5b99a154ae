// Laplace's equation in the wet set, with the pressure 1 on the source and 0 on the front.
#include "ops/level-set/levels.wgsl"

var<storage, read> source: array<f32>;

fn setLevels(index: u32) -> vec2f {
  return vec2f(-source[index], levelSet[index]);
}

fn setValues(index: u32) -> vec2f {
  return vec2f(1, 0);
}

fn absorptionAndSource(index: u32) -> vec2f {
  return vec2f(0);
}
