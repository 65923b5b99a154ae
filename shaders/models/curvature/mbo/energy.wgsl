// These terms sum to the volume, and to the two parts of the energy that no step raises:
//     sqrt(π / dt) f (1 - u)  +  (h / dt) W(f)
// Here f is the volume fraction, u = G * f is its heat, and W is the energy of the ramp.
#include "lib/ramp.wgsl"

var<storage, read> phase: array<f32>;
var<storage, read> heat: array<f32>;

fn term(cell: u32) -> vec4f {
  let fraction = phase[cell];
  let heatContent = fraction * max(0, 1 - heat[cell]);
  return vec4f(fraction, heatContent, rampEnergy(fraction), 0);
}
