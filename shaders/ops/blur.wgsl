// An even convolution along one axis. Each thread loads a window of a line once, and makes RUN values from it.
#include "lib/lines.wgsl"

var<uniform> lines: Lines;
var<storage, read> weights: array<f32, TAPS>;
var<storage, read> source: array<f32>;
var<storage, read_write> destination: array<f32>;

// The place that stands for one beyond the ends of the line.
fn foldIntoLine(along: i32) -> u32 {
  let length = i32(lines.length);
  var place = along;
  if (SHORT_LINES) {
    place = (along + 2 * RADIUS * length) % (2 * length);
  }
  let below = select(-1 - place, place + length, PERIODIC);
  let above = select(2 * length - 1 - place, place - length, PERIODIC);
  // The last run may overhang the line by any amount. What it loads there is never used.
  return min(u32(select(select(place, above, place >= length), below, place < 0)), lines.length - 1);
}

fn blurRun(item: u32) {
  let place = placeOf(item, (lines.length + RUN - 1) / RUN, lines.stride);
  let start = lineStart(place.line, lines.length, lines.stride);
  let first = place.along * RUN;

  var kernel: array<f32, TAPS>;
  @unroll for (var k = 0; k < TAPS; k++) {
    kernel[k] = weights[k];
  }
  var window: array<f32, SPAN>;
  @unroll for (var k = 0; k < SPAN; k++) {
    window[k] = source[start + foldIntoLine(i32(first) + k - RADIUS) * lines.stride];
  }
  @unroll for (var i = 0; i < RUN; i++) {
    var total = kernel[0] * window[RADIUS + i];
    @unroll for (var k = 1; k < TAPS; k++) {
      total += kernel[k] * (window[RADIUS + i - k] + window[RADIUS + i + k]);
    }
    if (first + i < lines.length) {
      destination[start + (first + i) * lines.stride] = total;
    }
  }
}
