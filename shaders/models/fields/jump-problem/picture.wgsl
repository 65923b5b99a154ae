// Each pixel takes the linear function of its own side in its triangle, so the jump stays sharp inside a cell.
#include "ops/picture/view.wgsl"

struct Scale {
  range: vec2f,
}

var<uniform> scale: Scale;
var<storage, read> colours: array<u32>;
var<storage, read> inside: array<f32>;
var<storage, read> outside: array<f32>;

fn colourOf(value: f32) -> vec4f {
  let share = saturate((value - scale.range.x) / (scale.range.y - scale.range.x));
  return unpack4x8unorm(colours[u32(round(share * f32(arrayLength(&colours) - 1)))]);
}

// `values` are the levels, and `place` is from the lowest node.
fn colourAt(place: vec2f) -> vec4f {
  let low = min(vec2i(place), grid.cells.xy - 2);
  let t = place - vec2f(low);
  let nodes = indexOf(vec3i(low, 0)) + vec3u(0, select(u32(grid.cells.x), 1, t.x > t.y), u32(grid.cells.x) + 1);
  let weights = vec3f(1 - max(t.x, t.y), abs(t.x - t.y), min(t.x, t.y));
  let level = dot(weights, vec3f(values[nodes.x], values[nodes.y], values[nodes.z]));
  let within = dot(weights, vec3f(inside[nodes.x], inside[nodes.y], inside[nodes.z]));
  let beyond = dot(weights, vec3f(outside[nodes.x], outside[nodes.y], outside[nodes.z]));
  return mix(colourOf(within), colourOf(beyond), saturate(0.5 + level / min(view.pixel.x, view.pixel.y)));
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
