// This layer shows a field, interpolated bilinearly, through a table of colours.
#include "ops/picture/view.wgsl"

struct Scale {
  low: f32, // the values at the two ends of the table
  high: f32,
  min: vec2f, // the corners of the box that is coloured, in which the field is continued beyond its grid
  max: vec2f,
}

var<uniform> scale: Scale;
var<storage, read> colours: array<u32>;

fn interpolate(place: vec2f) -> f32 {
  let cell = vec2i(floor(place - 0.5));
  let t = fract(place - 0.5);
  let below = mix(valueOf(cell), valueOf(cell + vec2i(1, 0)), t.x);
  let above = mix(valueOf(cell + vec2i(0, 1)), valueOf(cell + 1), t.x);
  return mix(below, above, t.y);
}

fn paintTile(tile: u32) {
  let corner = cornerOfTile(tile);
  let last = f32(arrayLength(&colours) - 1);
  for (var index = 0u; index < TILE * TILE; index++) {
    let pixel = pixelInTile(corner, index);
    let place = placeOf(pixel);
    if (all(place >= scale.min) && all(place <= scale.max)) {
      let value = interpolate(clamp(place, vec2f(0), vec2f(grid.cells.xy)));
      let fraction = saturate((value - scale.low) / (scale.high - scale.low));
      pixels[slotOf(pixel)] = colours[u32(round(fraction * last))];
    }
  }
}
