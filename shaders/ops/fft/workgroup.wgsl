// Takes the whole Stockham FFT of LINES lines in each workgroup, back and forth between two halves of its memory.
#include "lib/complex.wgsl"
#include "lib/lines.wgsl"

struct Transform {
  stride: u32,
  count: u32,
  sign: f32, // With -1 the input and the output are conjugated, which inverts the transform.
}

var<uniform> transform: Transform;
var<storage, read> roots: array<vec2f>;
var<storage, read> source: array<vec2f>;
var<storage, read_write> destination: array<vec2f>;

const VALUES = LINES * LENGTH;
var<workgroup> tile: array<vec2f, 2 * VALUES>;

// Numbers the workgroup's values so that neighbouring threads touch neighbouring memory.
fn placeInTile(value: u32) -> Place {
  if (transform.stride == 1) {
    return Place(value / LENGTH, value % LENGTH);
  }
  return Place(value % LINES, value / LINES);
}

fn indexInArray(line: u32, along: u32) -> u32 {
  return lineStart(line, LENGTH, transform.stride) + along * transform.stride;
}

// Takes one stage, from the half of the tile that begins at `sourceHalf` to the other. `span` is the product of the
// earlier radices.
fn stageInTile(lane: u32, radix: u32, span: u32, sourceHalf: u32) {
  let butterflies = LENGTH / radix;
  for (var item = lane; item < LINES * butterflies; item += LANES) {
    let start = item / butterflies * LENGTH;
    let along = item % butterflies;
    let mode = along % span;
    var values: array<vec2f, RADIX>;
    @unroll for (var r = 0; r < RADIX; r++) {
      if (r < radix) {
        values[r] = times(tile[sourceHalf + start + along + r * butterflies], roots[r * mode * (butterflies / span)]);
      }
    }
    butterfly(radix, &values);
    @unroll for (var r = 0; r < RADIX; r++) {
      if (r < radix) {
        tile[VALUES - sourceHalf + start + (along - mode) * radix + mode + r * span] = values[r];
      }
    }
  }
}

fn transformInWorkgroup(group: u32, lane: u32) {
  let direction = vec2f(1, transform.sign);
  for (var value = lane; value < VALUES; value += LANES) {
    let place = placeInTile(value);
    let line = min(group * LINES + place.line, transform.count - 1);
    tile[place.line * LENGTH + place.along] = source[indexInArray(line, place.along)] * direction;
  }
  workgroupBarrier();

  var span = 1u;
  @unroll for (var stage = 0; stage < STAGES; stage++) {
    stageInTile(lane, RADICES[stage], span, stage % 2 * VALUES);
    span *= RADICES[stage];
    workgroupBarrier();
  }

  for (var value = lane; value < VALUES; value += LANES) {
    let place = placeInTile(value);
    let line = group * LINES + place.line;
    if (line < transform.count) {
      let result = tile[STAGES % 2 * VALUES + place.line * LENGTH + place.along];
      destination[indexInArray(line, place.along)] = result * direction;
    }
  }
}
