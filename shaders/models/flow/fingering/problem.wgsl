// States Laplace's equation in the viscous fluid, outside the bubble. The Dirichlet conditions are p = 0 on the outlet,
// and the Young-Laplace pressure on the front.
#include "ops/level-set/levels.wgsl"

var<storage, read> outlet: array<f32>; // This is the outlet's level set.
var<storage, read> frontPressures: array<f32>;

// Each lane is one Dirichlet set, and is 0 or more inside it. The first is the outlet, and the second is the bubble.
// The tiny shift puts a node whose level set is exactly 0 outside the bubble.
fn dirichletLevelSets(index: u32) -> vec2f {
  return vec2f(-outlet[index], -levelSet[index] - 1e-30);
}

fn dirichletValues(index: u32) -> vec2f {
  return vec2f(0, frontPressures[index]);
}

fn poissonAbsorption(index: u32) -> f32 {
  return 0;
}

fn poissonSource(index: u32) -> f32 {
  return 0;
}
