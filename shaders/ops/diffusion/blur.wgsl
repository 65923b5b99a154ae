// Convolves with an even kernel along one axis. Each thread slides a window of SPAN registers along RUN values of a line,
// BLOCK at a time, so that it loads each value once. The window overlaps the block by the kernel's RADIUS on each side.
// Another file defines `keepBlurred`, which is given each value, and `endStretch`, which is called after the last.
#include "lib/lines.wgsl"

var<uniform> lines: Lines;
var<storage, read> weights: array<f32, TAPS>;
var<storage, read> source: array<f32>;

// Maps a place beyond the ends of the line into it, by reflection or by wrapping. With SHORT_LINES, the kernel may reach
// past the line's mirror image.
fn foldIntoLine(along: i32) -> u32 {
  let length = i32(lines.length);
  var place = along;
  if (SHORT_LINES) {
    place = (along + 2 * RADIUS * length) % (2 * length);
  }
  var folded = min(max(place, -1 - place), 2 * length - 1 - place);
  if (PERIODIC) {
    folded = place + length * (i32(place < 0) - i32(place >= length));
  }
  // The last run may overhang the line by any amount. What it loads there is never used.
  return u32(clamp(folded, 0, length - 1));
}

// Drops the oldest BLOCK values of the window, and appends those from `along` on.
fn slide(window: ptr<function, array<f32, SPAN>>, start: u32, along: i32) {
  @unroll for (var k = 0; k < OVERLAP; k++) {
    (*window)[k] = (*window)[k + BLOCK];
  }
  @unroll for (var k = 0; k < BLOCK; k++) {
    (*window)[OVERLAP + k] = source[start + foldIntoLine(along + k) * lines.stride];
  }
}

fn blurRun(item: u32) {
  let place = placeOf(item, (lines.length + RUN - 1) / RUN, lines.stride);
  blurStretch(lineStart(place.line, lines.length, lines.stride), place.along * RUN);
}

// Blurs RUN values, from `first` on, of the line that begins at `start`.
fn blurStretch(start: u32, first: u32) {
  var kernel: array<f32, TAPS>;
  @unroll for (var k = 0; k < TAPS; k++) {
    kernel[k] = weights[k];
  }
  var window: array<f32, SPAN>;
  for (var ahead = -RADIUS; ahead < RADIUS; ahead += BLOCK) {
    slide(&window, start, i32(first) + ahead);
  }
  for (var along = first; along < min(first + RUN, lines.length); along += BLOCK) {
    slide(&window, start, i32(along) + RADIUS);
    @unroll for (var i = 0; i < BLOCK; i++) {
      var total = kernel[0] * window[RADIUS + i];
      @unroll for (var k = 1; k < TAPS; k++) {
        total += kernel[k] * (window[RADIUS + i - k] + window[RADIUS + i + k]);
      }
      if (along + i < lines.length) {
        keepBlurred(start + (along + i) * lines.stride, total);
      }
    }
  }
  endStretch();
}
