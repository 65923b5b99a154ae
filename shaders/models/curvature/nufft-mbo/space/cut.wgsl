// The level set that is meshed: every STRIDE-th value of the heat, less the level.
#include "lib/grid.wgsl"
#include "lib/threshold.wgsl"
#include "models/curvature/nufft-mbo/ray.wgsl"

var<uniform> level: Threshold;

fn levelAt(index: u32) -> f32 {
  return heatOnNode(STRIDE * cellAt(index)) - level.value;
}
