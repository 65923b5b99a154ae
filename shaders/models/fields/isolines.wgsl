// Draws lines at the multiples of an interval, and hatches the picture where the field has no value.
#include "ops/picture/view.wgsl"

struct Isolines {
  colour: vec4f,
  interval: f32,
  lineWidth: f32, // in pixels
  isMasked: u32,
}

var<uniform> isolines: Isolines;
// If `isMasked` is set, the field has a value only where this is 1 or more.
var<storage, read> coverage: array<f32>;

const MASK_COLOUR = vec4f(0.8, 0.82, 0.85, 1);
const HATCH_COLOUR = vec4f(0.68, 0.71, 0.75, 1);

// Gives the fraction of a pixel that an isoline covers. The vectors hold the four corners of its cell, x fastest, and
// `within` is its place in that cell.
fn lineOpacity(cornerValues: vec4f, weights: vec4f, within: vec2f) -> f32 {
  // Differences from the first corner keep their digits where the field is far from zero.
  let rises = cornerValues - cornerValues.x;
  let gradient = view.pixel * vec2f(mix(rises.y, rises.w - rises.z, within.y), mix(rises.z, rises.w - rises.y, within.x));
  let changePerPixel = max(length(gradient), 1e-30);
  let value = cornerValues.x - isolines.interval * round(cornerValues.x / isolines.interval) + dot(weights, rises);
  let pixelsToLine = abs(value - isolines.interval * round(value / isolines.interval)) / changePerPixel;
  // Lines that crowd within a few pixels fade out, and a plateau has none.
  let lineSpacing = isolines.interval / changePerPixel;
  return saturate(isolines.lineWidth / 2 + 0.5 - pixelsToLine) * saturate(lineSpacing / 3 - 1) * f32(lineSpacing < 1e6);
}

fn paintPixel(pixel: vec2u) {
  let place = placeOf(pixel) - 0.5;
  let cell = vec2i(floor(place));
  let within = fract(place);
  let low = clamp(cell, vec2i(0), grid.cells.xy - 1);
  let high = clamp(cell + 1, vec2i(0), grid.cells.xy - 1);
  let corners = vec4i(low.x, high.x, low.x, high.x) + grid.cells.x * vec4i(low.y, low.y, high.y, high.y);
  let weights = vec2f(1 - within.x, within.x).xyxy * vec2f(1 - within.y, within.y).xxyy;
  let cornerValues = vec4f(values[corners.x], values[corners.y], values[corners.z], values[corners.w]);
  var opacity = lineOpacity(cornerValues, weights, within);
  var colour = isolines.colour;
  if (isolines.isMasked != 0) {
    let cornerCoverage = vec4f(coverage[corners.x], coverage[corners.y], coverage[corners.z], coverage[corners.w]);
    opacity *= f32(all(cornerCoverage >= vec4f(1)));
    // The coverage falls like a Gaussian, so its logarithm gives the mask a smooth edge.
    if (dot(weights, log(max(cornerCoverage, vec4f(1e-3)))) < 0) {
      colour = select(MASK_COLOUR, HATCH_COLOUR, (pixel.x + pixel.y) % 8 == 0);
      opacity = 1;
    }
  }
  if (opacity > 0) {
    pixels[slotOf(pixel)] = pack4x8unorm(over(colour, opacity, unpack4x8unorm(pixels[slotOf(pixel)])));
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
