// Terms of the volume and of the energy: that of the free surface, of the wetted wall and of gravity, and of the ramp.
#include "lib/ramp.wgsl"

var<storage, read> liquid: array<f32>;
var<storage, read> heat: array<f32>;
var<storage, read> bias: array<f32>;
var<storage, read> room: array<f32>;

fn term(cell: u32) -> vec4f {
  let f = liquid[cell];
  return vec4f(f, f * (1 - heat[cell] - 2 * bias[cell]), room[cell] * rampEnergy(f / max(room[cell], 1e-6)), 0);
}
