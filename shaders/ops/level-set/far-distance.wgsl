// The distance transform of Felzenszwalb and Huttenlocher (2012), to the points at which a front crosses the grid's lines.
// Each thread takes one line. A periodic line is walked from half a period before its start to half a period after its end.
#include "lib/lines.wgsl"

struct Scales {
  spacing: f32, // This is the side of a cell along the lines.
  unit: f32, // This multiplies the result.
}

// The squared distance along a line, to the point that is nearest to the cell at `centre`.
struct Parabola {
  centre: f32,
  height: f32,
}

// The state of a walk along the lower envelope of a line's parabolas.
struct Envelope {
  line: u32,
  count: u32, // The envelope has this many parabolas.
  taken: u32,
  lowest: Parabola,
  next: Parabola,
}

var<uniform> lines: Lines;
var<uniform> scales: Scales;
var<storage, read> levelSet: array<f32>;
var<storage, read_write> squares: array<f32>; // These are the squared distances so far.
var<storage, read_write> parabolas: array<Parabola>; // Each line has a stack here, and the stacks are interleaved.
var<storage, read_write> result: array<f32>;

// This stands for the squared distance when there is no crossing.
const FAR = 1e12;

fn overhang() -> i32 {
  return select(0, i32(lines.length / 2), PERIODIC);
}

fn startOfLine(line: u32) -> u32 {
  return lineStart(line, lines.length, lines.stride);
}

fn indexOnLine(start: u32, along: i32) -> u32 {
  let length = i32(lines.length);
  let wrapped = along + select(0, length, along < 0) - select(0, length, along >= length);
  return start + u32(select(along, wrapped, PERIODIC)) * lines.stride;
}

// Finds the squared distance to the nearest crossing on the line itself, by walking it forwards and then backwards.
fn findCrossings(line: u32) {
  let start = startOfLine(line);
  let length = i32(lines.length);
  @unroll for (var walk = 0; walk < 2; walk++) {
    const isBackward = walk == 1;
    var lastCrossing = -FAR;
    var previous = 0.0;
    for (var step = -overhang() - i32(PERIODIC); step < length; step++) {
      let index = indexOnLine(start, select(step, length - 1 - step, isBackward));
      let value = levelSet[index];
      let changesSign = (previous != 0) & ((value < 0) != (previous < 0));
      lastCrossing = select(lastCrossing, f32(step) - value / (value - previous), changesSign);
      previous = select(value, 1e-20, value == 0);
      let distance = min((f32(step) - lastCrossing) * scales.spacing, sqrt(FAR));
      if (!PERIODIC || step >= 0) {
        squares[index] = select(distance * distance, min(distance * distance, squares[index]), isBackward);
      }
    }
  }
}

fn heightOf(parabola: Parabola, along: f32) -> f32 {
  let offset = (along - parabola.centre) * scales.spacing;
  return parabola.height + offset * offset;
}

// Gives the place from which the later of two parabolas is the lower.
fn intersectionOf(earlier: Parabola, later: Parabola) -> f32 {
  let rise = (later.height - earlier.height) / (scales.spacing * scales.spacing * (later.centre - earlier.centre));
  return (rise + later.centre + earlier.centre) / 2;
}

// Stacks the parabolas that are the lowest somewhere, and starts a walk along them.
fn lowerEnvelope(line: u32) -> Envelope {
  let start = startOfLine(line);
  var count = 0u;
  var top = Parabola(0, 0);
  var belowTop = Parabola(0, 0);
  for (var along = -overhang(); along < i32(lines.length) + overhang(); along++) {
    let parabola = Parabola(f32(along), squares[indexOnLine(start, along)]);
    if (parabola.height > FAR / 2) {
      continue;
    }
    while ((count > 1) & (intersectionOf(top, parabola) <= intersectionOf(belowTop, top))) {
      count--;
      top = belowTop;
      belowTop = parabolas[(max(count, 2) - 2) * lines.count + line];
    }
    parabolas[count * lines.count + line] = parabola;
    count++;
    belowTop = top;
    top = parabola;
  }
  return Envelope(line, count, 0, Parabola(0, FAR), parabolas[line]);
}

// Walks on to a later place, and gives the envelope's height there.
fn walkTo(envelope: ptr<function, Envelope>, along: u32) -> f32 {
  let place = f32(along);
  let count = (*envelope).count;
  while (((*envelope).taken < count) & (heightOf((*envelope).next, place) <= heightOf((*envelope).lowest, place))) {
    (*envelope).lowest = (*envelope).next;
    (*envelope).taken++;
    (*envelope).next = parabolas[min((*envelope).taken, count - 1) * lines.count + (*envelope).line];
  }
  return heightOf((*envelope).lowest, place);
}

// Within the band the level set is kept, since it is the more accurate.
fn unsignedDistance(index: u32, square: f32) -> f32 {
  let inBand = abs(levelSet[index]);
  return scales.unit * select(max(sqrt(square), BAND_WIDTH - 1), inBand, inBand < BAND_WIDTH - 1);
}

fn storeSigned(index: u32, distance: f32) {
  result[index] = select(distance, -distance, levelSet[index] < 0);
}

// Keeps the squared distances for the next axis.
fn transformSquares(line: u32) {
  let start = startOfLine(line);
  var envelope = lowerEnvelope(line);
  for (var along = 0u; along < lines.length; along++) {
    squares[start + along * lines.stride] = walkTo(&envelope, along);
  }
}

// Ends the transform of the crossings of the first axis's lines.
fn transformIntoResult(line: u32) {
  let start = startOfLine(line);
  var envelope = lowerEnvelope(line);
  for (var along = 0u; along < lines.length; along++) {
    let index = start + along * lines.stride;
    storeSigned(index, unsignedDistance(index, walkTo(&envelope, along)));
  }
}

// Ends the transform of the crossings of a later axis's lines, which may be nearer than those before.
fn transformAndLowerResult(line: u32) {
  let start = startOfLine(line);
  var envelope = lowerEnvelope(line);
  for (var along = 0u; along < lines.length; along++) {
    let index = start + along * lines.stride;
    storeSigned(index, min(unsignedDistance(index, walkTo(&envelope, along)), abs(result[index])));
  }
}
