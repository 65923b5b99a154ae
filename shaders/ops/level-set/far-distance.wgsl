// The distance to the front's crossings of the grid's lines. A periodic line is walked from half a period before its
// start to half a period after its end.
#include "lib/lines.wgsl"

struct Transform {
  spacing: f32,
  unit: f32,
}

var<uniform> lines: Lines;
var<uniform> transform: Transform;
var<storage, read> levelSet: array<f32>;
var<storage, read_write> squares: array<f32>;
var<storage, read_write> envelopes: array<vec2f>; // a stack of parabolas for each line: where, and how high
var<storage, read_write> result: array<f32>;

const NONE = 1e12;

fn overhang() -> i32 {
  return select(0, i32(lines.length / 2), PERIODIC);
}

fn indexOnLine(start: u32, along: i32) -> u32 {
  let length = i32(lines.length);
  let wrapped = along + select(0, length, along < 0) - select(0, length, along >= length);
  return start + u32(select(along, wrapped, PERIODIC)) * lines.stride;
}

// Forwards and then backwards, keeping the place of the latest crossing.
fn sweepLine(line: u32) {
  let start = lineStart(line, lines.length, lines.stride);
  let length = i32(lines.length);
  @unroll for (var backwards = 0; backwards < 2; backwards++) {
    var crossing = -NONE;
    var before = 0.0;
    for (var step = -overhang() - i32(PERIODIC); step < length; step++) {
      let index = indexOnLine(start, select(step, length - 1 - step, backwards == 1));
      let level = levelSet[index];
      crossing = select(crossing, f32(step) - level / (level - before), (before != 0) & ((level < 0) != (before < 0)));
      before = select(level, 1e-20, level == 0);
      let distance = min((f32(step) - crossing) * transform.spacing, sqrt(NONE));
      if (!PERIODIC || step >= 0) {
        squares[index] = select(distance * distance, min(distance * distance, squares[index]), backwards == 1);
      }
    }
  }
}

fn heightOf(parabola: vec2f, along: f32) -> f32 {
  let offset = (along - parabola.x) * transform.spacing;
  return parabola.y + offset * offset;
}

// Where the later of two parabolas becomes the lower.
fn meetingOf(earlier: vec2f, later: vec2f) -> f32 {
  let rise = (later.y - earlier.y) / (transform.spacing * transform.spacing * (later.x - earlier.x));
  return (rise + later.x + earlier.x) / 2;
}

// Stacks the parabolas that are lowest somewhere, and returns how many there are.
fn stackParabolas(line: u32, start: u32) -> u32 {
  var count = 0u;
  var top = vec2f(0);
  var under = vec2f(0);
  for (var along = -overhang(); along < i32(lines.length) + overhang(); along++) {
    let parabola = vec2f(f32(along), squares[indexOnLine(start, along)]);
    if (parabola.y > NONE / 2) {
      continue;
    }
    while ((count > 1) & (meetingOf(top, parabola) <= meetingOf(under, top))) {
      count--;
      top = under;
      under = envelopes[(max(count, 2) - 2) * lines.count + line];
    }
    envelopes[count * lines.count + line] = parabola;
    count++;
    under = top;
    top = parabola;
  }
  return count;
}

fn envelopeOfLine(line: u32) {
  let start = lineStart(line, lines.length, lines.stride);
  let count = stackParabolas(line, start);
  var taken = 0u;
  var lowest = vec2f(0, NONE);
  var next = envelopes[line];
  for (var along = 0u; along < lines.length; along++) {
    while ((taken < count) & (heightOf(next, f32(along)) <= heightOf(lowest, f32(along)))) {
      lowest = next;
      taken++;
      next = envelopes[min(taken, count - 1) * lines.count + line];
    }
    store(start + along * lines.stride, heightOf(lowest, f32(along)));
  }
}

// FINISH is 0 to keep the squares for the next axis, 1 to write the result, and 2 to lower it.
fn store(index: u32, square: f32) {
  if (FINISH == 0) {
    squares[index] = square;
    return;
  }
  let level = levelSet[index];
  var distance = transform.unit * select(max(sqrt(square), BAND_WIDTH - 1), abs(level), abs(level) < BAND_WIDTH - 1);
  if (FINISH == 2) {
    distance = min(distance, abs(result[index]));
  }
  result[index] = select(distance, -distance, level < 0);
}
