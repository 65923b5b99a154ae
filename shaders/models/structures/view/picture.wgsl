// Paints a rasterised part, in one colour or through a colour map, and then its outline.
#include "ops/picture/view.wgsl"
#include "models/structures/view/raster-cell.wgsl"

struct Look {
  line: vec4f, // This is the colour of the outline.
  minValue: f32, // The colour map runs from this value to the next.
  maxValue: f32,
  lineWidth: f32,
  isGrey: u32,
}

var<uniform> look: Look;
var<storage, read> rasterCells: array<RasterCell>;
var<storage, read> colours: array<u32>;

fn rasterCellAt(cell: vec2i) -> RasterCell {
  return rasterCells[indexOf(vec3i(clamp(cell, vec2i(0), grid.cells.xy - 1), 0))];
}

fn mixCells(a: RasterCell, b: RasterCell, t: f32) -> RasterCell {
  return RasterCell(
    mix(a.depth, b.depth, t),
    mix(a.value, b.value, t),
    mix(a.opacity, b.opacity, t),
    mix(a.weight, b.weight, t),
  );
}

fn paintPixel(pixel: vec2u) {
  let cell = vec2i(floor(placeOf(pixel) - 0.5));
  let t = fract(placeOf(pixel) - 0.5);
  let below = mixCells(rasterCellAt(cell), rasterCellAt(cell + vec2i(1, 0)), t.x);
  let above = mixCells(rasterCellAt(cell + vec2i(0, 1)), rasterCellAt(cell + 1), t.x);
  let here = mixCells(below, above, t.y);
  // A depth that has been cut off says only that the outline is far away.
  let depthInPixels = select(here.depth / view.pixel.x, 100 * sign(here.depth), abs(here.depth) > MAX_DEPTH - 0.5);
  let onColourMap = saturate((here.value / max(here.weight, 1e-6) - look.minValue) / (look.maxValue - look.minValue));
  let fill = unpack4x8unorm(colours[u32(round(onColourMap * f32(arrayLength(&colours) - 1)))]);
  let opacity = select(saturate(depthInPixels + 0.5), here.opacity, look.isGrey != 0);
  let filled = over(fill, opacity, unpack4x8unorm(pixels[slotOf(pixel)]));
  pixels[slotOf(pixel)] = pack4x8unorm(over(look.line, saturate(look.lineWidth / 2 + 0.5 - abs(depthInPixels)), filled));
}

fn paintTile(tile: u32) {
  let corner = cornerOfTile(tile);
  let low = min(placeOf(corner), placeOf(corner + TILE));
  let high = max(placeOf(corner), placeOf(corner + TILE));
  let overlapsRaster = all(high > vec2f(0)) & all(low < vec2f(grid.cells.xy));
  let count = select(0u, TILE * TILE, overlapsRaster);
  for (var index = 0u; index < count; index++) {
    paintPixel(pixelInTile(corner, index));
  }
}
