// Gives marching cubes its function: every STRIDE-th value of the heat, less the threshold.
#include "lib/grid.wgsl"
#include "lib/threshold.wgsl"
#include "models/curvature/nufft-mbo/common/ray.wgsl"

var<uniform> threshold: Threshold;

fn depthAt(index: u32) -> f32 {
  return heatOnNode(STRIDE * cellAt(index)) - threshold.value;
}
