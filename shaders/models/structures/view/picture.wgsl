// Paints a part that is laid on a raster: in one colour, or its field through a table of them, and its outline.
#include "ops/picture/view.wgsl"

struct Look {
  line: vec4f,
  range: vec2f,
  lineWidth: f32,
  isGrey: u32,
}

var<uniform> look: Look;
var<storage, read> laid: array<vec4f>;
var<storage, read> colours: array<u32>;

fn laidAt(cell: vec2i) -> vec4f {
  return laid[indexOf(vec3i(clamp(cell, vec2i(0), grid.cells.xy - 1), 0))];
}

fn paintPixel(pixel: vec2u) {
  let cell = vec2i(floor(placeOf(pixel) - 0.5));
  let t = fract(placeOf(pixel) - 0.5);
  let here = mix(mix(laidAt(cell), laidAt(cell + vec2i(1, 0)), t.x), mix(laidAt(cell + vec2i(0, 1)), laidAt(cell + 1), t.x), t.y);
  // The raster knows distances up to 4 cells.
  let depth = select(here.x / view.pixel.x, 100 * sign(here.x), abs(here.x) > 3.5);
  let share = saturate((here.y / max(here.w, 1e-6) - look.range.x) / (look.range.y - look.range.x));
  let fill = unpack4x8unorm(colours[u32(round(share * f32(arrayLength(&colours) - 1)))]);
  let filled = over(fill, select(saturate(depth + 0.5), here.z, look.isGrey != 0), unpack4x8unorm(pixels[slotOf(pixel)]));
  pixels[slotOf(pixel)] = pack4x8unorm(over(look.line, saturate(look.lineWidth / 2 + 0.5 - abs(depth)), filled));
}

fn paintTile(tile: u32) {
  let corner = cornerOfTile(tile);
  let low = min(placeOf(corner), placeOf(corner + TILE));
  let high = max(placeOf(corner), placeOf(corner + TILE));
  let count = select(0u, TILE * TILE, all(high > vec2f(0)) & all(low < vec2f(grid.cells.xy)));
  for (var index = 0u; index < count; index++) {
    paintPixel(pixelInTile(corner, index));
  }
}
