// The speed of descent, scaled so that the fastest point of the front moves by a given length in unit time.
#include "lib/grid.wgsl"

var<uniform> stride: f32;
var<uniform> extremes: vec4f; // of the speeds, with the greatest magnitude second
var<storage, read> speeds: array<f32>;

fn speedAt(cell: vec3i, t: f32) -> f32 {
  return stride * (speeds[indexOf(cell)] / max(extremes.y, 1e-30));
}

fn velocityAt(cell: vec3i, t: f32) -> vec3f {
  return vec3f(0);
}
