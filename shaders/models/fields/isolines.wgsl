// Lines at the multiples of an interval, and a hatched veil where a field has no value.
#include "ops/picture/view.wgsl"

struct Isolines {
  colour: vec4f,
  interval: f32,
  lineWidth: f32,
  isMasked: u32,
}

var<uniform> isolines: Isolines;
var<storage, read> coverage: array<f32>;

fn paintPixel(pixel: vec2u) {
  let place = placeOf(pixel) - 0.5;
  let cell = vec2i(floor(place));
  let t = fract(place);
  let ends = clamp(vec4i(cell, cell + 1), vec4i(0), grid.cells.xyxy - 1) * vec4i(1, grid.cells.x, 1, grid.cells.x);
  let corners = ends.xzxz + ends.yyww;
  let weights = vec4f(1 - t, t).xzxz * vec4f(1 - t, t).yyww;
  let own = vec4f(values[corners.x], values[corners.y], values[corners.z], values[corners.w]);
  let rises = own - own.x;
  let slope = view.pixel * vec2f(mix(rises.y, rises.w - rises.z, t.y), mix(rises.z, rises.w - rises.y, t.x));
  let beyond = own.x - isolines.interval * round(own.x / isolines.interval) + dot(weights, rises);
  let away = abs(beyond - isolines.interval * round(beyond / isolines.interval)) / max(length(slope), 1e-30);
  // Lines that crowd within a few pixels fade out, and a plateau has none.
  let room = isolines.interval / max(length(slope), 1e-30);
  var share = saturate(isolines.lineWidth / 2 + 0.5 - away) * saturate(room / 3 - 1) * f32(room < 1e6);
  var colour = isolines.colour;
  if (isolines.isMasked != 0) {
    let known = vec4f(coverage[corners.x], coverage[corners.y], coverage[corners.z], coverage[corners.w]);
    share *= f32(all(known >= vec4f(1)));
    if (dot(weights, log(max(known, vec4f(1e-3)))) < 0) {
      colour = select(vec4f(0.8, 0.82, 0.85, 1), vec4f(0.68, 0.71, 0.75, 1), (pixel.x + pixel.y) % 8 == 0);
      share = 1;
    }
  }
  if (share > 0) {
    pixels[slotOf(pixel)] = pack4x8unorm(over(colour, share, unpack4x8unorm(pixels[slotOf(pixel)])));
  }
}

fn paintTile(tile: u32) {
  let corner = cornerOfTile(tile);
  for (var index = 0u; index < TILE * TILE; index++) {
    if (isInBox(placeOf(pixelInTile(corner, index)))) {
      paintPixel(pixelInTile(corner, index));
    }
  }
}
