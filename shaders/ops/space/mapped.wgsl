// This colours a body by a field, through a table of colours.
#include "lib/interpolate.wgsl"

struct Scale {
  factor: vec3f, // from the body's cells to the field's
  low: f32,
  offset: vec3f,
  high: f32,
}

var<uniform> scale: Scale;
var<storage, read> colours: array<u32>;

fn colourAt(place: vec3f) -> vec3f {
  let value = interpolated(scale.factor * place + scale.offset);
  let fraction = saturate((value - scale.low) / (scale.high - scale.low));
  return unpack4x8unorm(colours[u32(round(fraction * f32(arrayLength(&colours) - 1)))]).rgb;
}
