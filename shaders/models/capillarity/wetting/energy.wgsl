// These terms sum to the liquid's volume and to the two parts of its energy. The heat content counts the free surface,
// and through the bias the wetted wall and gravity. The ramp's energy is that of the open part of each cell.
// With the liquid's fraction f, the heat content is f (1 - G * f - 2 bias).
#include "lib/ramp.wgsl"

var<storage, read> liquid: array<f32>;
var<storage, read> heat: array<f32>;
var<storage, read> bias: array<f32>;
var<storage, read> openFraction: array<f32>;

fn term(cell: u32) -> vec4f {
  let fraction = liquid[cell];
  let open = openFraction[cell];
  let heatContent = fraction * (1 - heat[cell] - 2 * bias[cell]);
  return vec4f(fraction, heatContent, open * rampEnergy(fraction / max(open, 1e-6)), 0);
}
