// The level set that is meshed: every STRIDE-th value of the heat, less the level.
#include "lib/grid.wgsl"
#include "lib/level.wgsl"
#include "models/curvature/nufft-mbo/ray.wgsl"

var<uniform> level: Level;

fn levelAt(index: u32) -> f32 {
  return heatOnNode(STRIDE * cellAt(index)) - level.value;
}
