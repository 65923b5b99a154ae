// One stage of a Stockham FFT: each thread takes one butterfly of RADIX values through its registers.
#include "lib/complex.wgsl"
#include "lib/lines.wgsl"

struct Stage {
  length: u32,
  stride: u32,
  span: u32, // the product of the earlier radices
  sign: f32, // -1 conjugates the way in and the way out, which inverts the transform
}

var<uniform> stage: Stage;
var<storage, read> roots: array<vec2f>;
var<storage, read> source: array<vec2f>;
var<storage, read_write> destination: array<vec2f>;

fn stockhamStage(item: u32) {
  let butterflies = stage.length / RADIX;
  let place = placeOf(item, butterflies, stage.stride);
  let start = lineStart(place.line, stage.length, stage.stride);
  let mode = select(place.along % stage.span, 0, FIRST);
  let direction = vec2f(1, stage.sign);

  let firstIn = start + place.along * stage.stride;
  let stepIn = butterflies * stage.stride;
  let rootStep = mode * (butterflies / stage.span);
  var values: array<vec2f, RADIX>;
  @unroll for (var r = 0; r < RADIX; r++) {
    values[r] = source[firstIn + r * stepIn] * direction;
    if (!FIRST && r > 0) {
      values[r] = times(values[r], roots[r * rootStep]);
    }
  }

  butterfly(RADIX, &values);

  let firstOut = start + ((place.along - mode) * RADIX + mode) * stage.stride;
  let stepOut = stage.span * stage.stride;
  @unroll for (var r = 0; r < RADIX; r++) {
    destination[firstOut + r * stepOut] = values[r] * direction;
  }
}
