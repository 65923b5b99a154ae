// The outward speed of the boundary, from its stress.
#include "lib/grid.wgsl"
#include "models/structures/boundary-design/node-stress.wgsl"

// These are s1, s2 and s3 of the paper.
struct StressThresholds {
  removal: f32, // Below this the boundary retreats.
  growth: f32, // Above this it grows.
  fullGrowth: f32, // Above this it grows at the speed 1.
}

var<uniform> thresholds: StressThresholds;
var<storage, read> stresses: array<NodeStress>;

fn cosineStep(t: f32) -> f32 {
  return (1 - cos(3.1415926 * saturate(t))) / 2;
}

// The extension of the speed into the narrow band starts from this.
fn seedValue(cell: vec3i) -> f32 {
  let stress = stresses[indexOf(cell)].onBoundary;
  let retreat = cosineStep(stress / thresholds.removal) - 1;
  let growth = cosineStep((stress - thresholds.growth) / max(thresholds.fullGrowth - thresholds.growth, 1e-20));
  return select(0, retreat + growth, stress >= 0);
}
