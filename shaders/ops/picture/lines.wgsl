// Straight lines of one colour, with round ends.
#include "ops/picture/view.wgsl"

struct Pen {
  colour: vec4f,
  width: f32,
}

var<uniform> pen: Pen;
var<storage, read> segments: array<vec4f>;

fn pixelsFrom(segment: vec4f, place: vec2f) -> f32 {
  let chord = segment.zw - segment.xy;
  let offset = place - segment.xy;
  return length(offset - chord * saturate(dot(offset, chord) / max(dot(chord, chord), 1e-30))) / view.pixel.x;
}

fn paintTile(tile: u32) {
  let corner = cornerOfTile(tile);
  var near = vec2u(arrayLength(&segments), 0);
  for (var number = 0u; number < arrayLength(&segments); number++) {
    let isNear = pixelsFrom(segments[number], placeOf(corner + TILE / 2)) < TILE + pen.width;
    near = select(near, vec2u(min(near.x, number), number + 1), isNear);
  }
  for (var index = select(TILE * TILE, 0u, near.y > 0); index < TILE * TILE; index++) {
    let pixel = pixelInTile(corner, index);
    var least = 1e9;
    for (var number = near.x; number < near.y; number++) {
      least = min(least, pixelsFrom(segments[number], placeOf(pixel)));
    }
    pixels[slotOf(pixel)] = pack4x8unorm(over(pen.colour, saturate(pen.width / 2 + 0.5 - least), unpack4x8unorm(pixels[slotOf(pixel)])));
  }
}
