// Every layer of a picture includes this. Work is dealt out in square tiles of pixels.
#include "lib/grid.wgsl"

// Lengths are in cells, from the lowest corner of the layer's grid.
struct View {
  corner: vec2f, // the centre of the top left pixel
  pixel: vec2f,
  pitch: u32,
}

var<uniform> view: View;
var<storage, read> values: array<f32>;
var<storage, read_write> pixels: array<u32>;

fn cornerOfTile(tile: u32) -> vec2u {
  let across = view.pitch / TILE;
  let row = tile / across;
  return TILE * vec2u(tile - row * across, row);
}

fn pixelInTile(corner: vec2u, pixel: u32) -> vec2u {
  return corner + vec2u(pixel & (TILE - 1), pixel >> countTrailingZeros(u32(TILE)));
}

fn slotOf(pixel: vec2u) -> u32 {
  return pixel.y * view.pitch + pixel.x;
}

fn placeOf(pixel: vec2u) -> vec2f {
  return view.corner + view.pixel * vec2f(1, -1) * vec2f(pixel);
}

fn isInBox(place: vec2f) -> bool {
  return all(place >= vec2f(0)) && all(place <= vec2f(grid.cells.xy));
}

fn valueOf(cell: vec2i) -> f32 {
  return values[indexOf(foldIntoGrid(vec3i(cell, 0)))];
}

// Blends a colour that covers some fraction of a pixel over what is there.
fn over(colour: vec4f, coverage: f32, below: vec4f) -> vec4f {
  let opacity = mix(below.a, 1, colour.a * coverage);
  return vec4f(mix(below.rgb, colour.rgb, colour.a * coverage / max(opacity, 1e-6)), opacity);
}
