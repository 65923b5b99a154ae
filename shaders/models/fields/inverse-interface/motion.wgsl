// Scales the speed of descent, so that the fastest point of the front moves by `stepLength` in unit time.
#include "lib/grid.wgsl"

// These are the first two maxima that ops/basic/reduce-values.wgsl gives.
struct SpeedMaxima {
  value: f32,
  magnitude: f32,
}

var<uniform> stepLength: f32;
var<uniform> speedMaxima: SpeedMaxima;
var<storage, read> speeds: array<f32>;

fn speedAt(cell: vec3i, t: f32) -> f32 {
  return stepLength * (speeds[indexOf(cell)] / max(speedMaxima.magnitude, 1e-30));
}

fn velocityAt(cell: vec3i, t: f32) -> vec3f {
  return vec3f(0);
}
