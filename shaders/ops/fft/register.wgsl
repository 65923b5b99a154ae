// One stage of a Stockham FFT: each thread takes one butterfly of RADIX values through its registers, on each
// of several lines that lie side by side. Those share their twiddles, and for strided lines their memory's sectors.
#include "lib/complex.wgsl"
#include "lib/lines.wgsl"

struct Stage {
  length: u32,
  stride: u32,
  count: u32, // of the lines
  together: u32, // the lines that a thread takes. It divides a stride that is not 1
  span: u32, // the product of the earlier radices
  sign: f32, // -1 conjugates the way in and the way out, which inverts the transform
}

var<uniform> stage: Stage;
var<storage, read> roots: array<vec2f>;
var<storage, read> source: array<vec2f>;
var<storage, read_write> destination: array<vec2f>;

fn stockhamStage(item: u32) {
  let butterflies = stage.length / RADIX;
  let place = placeOf(item, butterflies, max(1, stage.stride / stage.together));
  let firstLine = place.line * stage.together;
  let mode = select(place.along % stage.span, 0, FIRST);
  let rootStep = mode * (butterflies / stage.span);
  var twiddles: array<vec2f, RADIX>;
  @unroll for (var r = 1; r < RADIX; r++) {
    if (!FIRST) {
      twiddles[r] = roots[r * rootStep];
    }
  }

  let firstStart = lineStart(firstLine, stage.length, stage.stride);
  let starts = firstStart + stage.stride * vec2u(place.along, (place.along - mode) * RADIX + mode);
  let steps = stage.stride * vec2u(butterflies, stage.span);
  let lines = min(stage.together, stage.count - firstLine);
  // SwiftShader pays for one round more of a loop that is tested at its head.
  var line = 0u;
  loop {
    let start = starts + line * select(1, stage.length, stage.stride == 1);
    var values = array<vec2f, RADIX>();
    @unroll for (var r = 0; r < RADIX; r++) {
      let value = source[start.x + r * steps.x];
      values[r] = vec2f(value.x, stage.sign * value.y);
      if (!FIRST && r > 0) {
        values[r] = times(values[r], twiddles[r]);
      }
    }
    butterfly(RADIX, &values);
    @unroll for (var r = 0; r < RADIX; r++) {
      destination[start.y + r * steps.y] = vec2f(values[r].x, stage.sign * values[r].y);
    }
    continuing {
      line++;
      break if line >= lines;
    }
  }
}
