#include "models/curvature/surface-diffusion/status.wgsl"

struct Limits {
  travel: f32, // the cells that the front may move in a sub-step
  time: f32,
}

var<uniform> limits: Limits;
var<storage, read_write> rate: f32;

fn findRate(item: u32) {
  rate = max(bitcast<f32>(atomicExchange(&status.fastest, 0)) / limits.travel, 1 / limits.time);
}
