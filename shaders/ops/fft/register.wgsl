// Takes one stage of a Stockham FFT. Each thread computes one butterfly of RADIX values in its registers, on each of
// several neighbouring lines. Those share their twiddle factors and, if they are strided, their sectors of memory.
#include "lib/complex.wgsl"
#include "lib/lines.wgsl"

struct Stage {
  length: u32,
  stride: u32,
  count: u32, // This is the number of lines.
  linesPerThread: u32, // This divides the stride, unless that is 1.
  span: u32, // This is the product of the earlier radices.
  sign: f32, // With -1 the input and the output are conjugated, which inverts the transform.
}

var<uniform> stage: Stage;
var<storage, read> roots: array<vec2f>;
var<storage, read> source: array<vec2f>;
var<storage, read_write> destination: array<vec2f>;

fn stockhamStage(item: u32) {
  let butterflies = stage.length / RADIX;
  let place = placeOf(item, butterflies, max(1, stage.stride / stage.linesPerThread));
  let firstLine = place.line * stage.linesPerThread;
  let mode = select(place.along % stage.span, 0, IS_FIRST_STAGE);
  let rootStep = mode * (butterflies / stage.span);
  var twiddles: array<vec2f, RADIX>;
  @unroll for (var r = 1; r < RADIX; r++) {
    if (!IS_FIRST_STAGE) {
      twiddles[r] = roots[r * rootStep];
    }
  }

  let firstStart = lineStart(firstLine, stage.length, stage.stride);
  let sourceStart = firstStart + stage.stride * place.along;
  let sourceStep = stage.stride * butterflies;
  let destinationStart = firstStart + stage.stride * ((place.along - mode) * RADIX + mode);
  let destinationStep = stage.stride * stage.span;
  let lines = min(stage.linesPerThread, stage.count - firstLine);
  // SwiftShader pays for one round more of a loop that is tested at its head.
  var line = 0u;
  loop {
    let lineOffset = line * select(1, stage.length, stage.stride == 1);
    var values = array<vec2f, RADIX>();
    @unroll for (var r = 0; r < RADIX; r++) {
      let value = source[sourceStart + lineOffset + r * sourceStep];
      values[r] = vec2f(value.x, stage.sign * value.y);
      if (!IS_FIRST_STAGE && r > 0) {
        values[r] = times(values[r], twiddles[r]);
      }
    }
    butterfly(RADIX, &values);
    @unroll for (var r = 0; r < RADIX; r++) {
      destination[destinationStart + lineOffset + r * destinationStep] = vec2f(values[r].x, stage.sign * values[r].y);
    }
    continuing {
      line++;
      break if line >= lines;
    }
  }
}
