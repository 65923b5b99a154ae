// States Laplace's equation in the wet set. The Dirichlet conditions are v = 1 on the source and v = 0 on the front.
#include "ops/level-set/levels.wgsl"

var<storage, read> source: array<f32>; // This is the source's level set.

// Each lane is one Dirichlet set, and is 0 or more inside it. The first is the source, and the second is the dry set.
fn dirichletLevelSets(index: u32) -> vec2f {
  return vec2f(-source[index], levelSet[index]);
}

fn dirichletValues(index: u32) -> vec2f {
  return vec2f(1, 0);
}

fn poissonAbsorption(index: u32) -> f32 {
  return 0;
}

fn poissonSource(index: u32) -> f32 {
  return 0;
}
