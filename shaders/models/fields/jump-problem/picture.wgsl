// Each pixel takes the linear function of its own side in its triangle, so the jump stays sharp inside a cell.
#include "ops/picture/view.wgsl"

// These are the values at the two ends of the colour map.
struct Range {
  low: f32,
  high: f32,
}

var<uniform> range: Range;
var<storage, read> colours: array<u32>;
var<storage, read> inside: array<f32>;
var<storage, read> outside: array<f32>;

fn colourOf(value: f32) -> vec4f {
  let fraction = saturate((value - range.low) / (range.high - range.low));
  return unpack4x8unorm(colours[u32(round(fraction * f32(arrayLength(&colours) - 1)))]);
}

// The layer's `values` are the level set. `place` is in cells from the lowest node.
fn colourAt(place: vec2f) -> vec4f {
  let low = min(vec2i(place), grid.cells.xy - 2);
  let inCell = place - vec2f(low);
  // These are the corners of the triangle that holds the place, and its barycentric coordinates there.
  let nodes = indexOf(vec3i(low, 0)) + vec3u(0, select(u32(grid.cells.x), 1, inCell.x > inCell.y), u32(grid.cells.x) + 1);
  let weights = vec3f(1 - max(inCell.x, inCell.y), abs(inCell.x - inCell.y), min(inCell.x, inCell.y));
  let levelSet = dot(weights, vec3f(values[nodes.x], values[nodes.y], values[nodes.z]));
  let insideValue = dot(weights, vec3f(inside[nodes.x], inside[nodes.y], inside[nodes.z]));
  let outsideValue = dot(weights, vec3f(outside[nodes.x], outside[nodes.y], outside[nodes.z]));
  return mix(colourOf(insideValue), colourOf(outsideValue), saturate(0.5 + levelSet / min(view.pixel.x, view.pixel.y)));
}

fn paintTile(tile: u32) {
  for (var index = 0u; index < TILE * TILE; index++) {
    let pixel = pixelInTile(cornerOfTile(tile), index);
    let place = placeOf(pixel) - 0.5;
    if (all(place >= vec2f(0)) && all(place <= vec2f(grid.cells.xy - 1))) {
      pixels[slotOf(pixel)] = pack4x8unorm(colourAt(place));
    }
  }
}
