// This layer draws straight lines of one colour, with round ends.
#include "ops/picture/view.wgsl"

struct Pen {
  colour: vec4f,
  width: f32,
}

struct Segment {
  start: vec2f,
  end: vec2f,
}

var<uniform> pen: Pen;
var<storage, read> segments: array<Segment>;

fn pixelsFrom(segment: Segment, place: vec2f) -> f32 {
  let chord = segment.end - segment.start;
  let offset = place - segment.start;
  return length(offset - chord * saturate(dot(offset, chord) / max(dot(chord, chord), 1e-30))) / view.pixel.x;
}

// Segments come in order along their lines, so those near a tile make a short range, and only that is searched.
fn paintTile(tile: u32) {
  let corner = cornerOfTile(tile);
  var first = arrayLength(&segments);
  var end = 0u;
  for (var number = 0u; number < arrayLength(&segments); number++) {
    let isNear = pixelsFrom(segments[number], placeOf(corner + TILE / 2)) < TILE + pen.width;
    first = select(first, min(first, number), isNear);
    end = select(end, number + 1, isNear);
  }
  for (var index = select(TILE * TILE, 0u, end > 0); index < TILE * TILE; index++) {
    let pixel = pixelInTile(corner, index);
    var shortest = 1e9;
    for (var number = first; number < end; number++) {
      shortest = min(shortest, pixelsFrom(segments[number], placeOf(pixel)));
    }
    let coverage = saturate(pen.width / 2 + 0.5 - shortest);
    pixels[slotOf(pixel)] = pack4x8unorm(over(pen.colour, coverage, unpack4x8unorm(pixels[slotOf(pixel)])));
  }
}
