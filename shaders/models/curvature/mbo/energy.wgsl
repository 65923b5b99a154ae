// Terms of the volume and of the energy sqrt(pi / dt) f (1 - G * f) + (h / dt) W(f), which no step raises.
#include "lib/ramp.wgsl"

var<storage, read> phase: array<f32>;
var<storage, read> heat: array<f32>;

fn term(cell: u32) -> vec4f {
  let f = phase[cell];
  return vec4f(f, f * max(0, 1 - heat[cell]), rampEnergy(f), 0);
}
