// Finds the inverse of the longest sub-step that the front's speed and the scheme's stability allow.
#include "models/curvature/surface-diffusion/status.wgsl"

struct Limits {
  travel: f32, // The front may move this many cells in a sub-step.
  time: f32,
}

var<uniform> limits: Limits;
var<storage, read_write> rate: f32;

fn findRate(item: u32) {
  rate = max(bitcast<f32>(atomicExchange(&status.maxSpeed, 0)) / limits.travel, 1 / limits.time);
}
