// Paints one layer over the pixels of a picture.
#include "lib/grid.wgsl"

// In cells, from the lowest corner of the layer's grid.
struct View {
  corner: vec2f, // the centre of the top left pixel
  pixel: vec2f,
  pitch: u32,
}

struct Paper {
  inside: vec4f,
  outside: vec4f,
}

struct Ink {
  fill: vec4f,
  line: vec4f,
  lineWidth: f32,
}

struct Scale {
  range: vec2f,
}

var<uniform> view: View;
var<uniform> paper: Paper;
var<uniform> ink: Ink;
var<uniform> scale: Scale;
var<storage, read> values: array<f32>;
var<storage, read> colours: array<vec4f>;
var<storage, read_write> pixels: array<u32>;

fn placeOfPixel(pixel: u32) -> vec2f {
  let row = pixel / view.pitch;
  return view.corner + view.pixel * vec2f(f32(pixel - row * view.pitch), -f32(row));
}

fn isInBox(place: vec2f) -> bool {
  return all(place >= vec2f(0)) && all(place <= vec2f(grid.cells.xy));
}

fn valueOf(cell: vec2i) -> f32 {
  return values[indexOf(foldIntoGrid(vec3i(cell, 0)))];
}

fn over(colour: vec4f, share: f32, below: vec4f) -> vec4f {
  let opacity = mix(below.a, 1, colour.a * share);
  return vec4f(mix(below.rgb, colour.rgb, colour.a * share / max(opacity, 1e-6)), opacity);
}

fn paintPaper(pixel: u32) {
  pixels[pixel] = select(pack4x8unorm(paper.outside), pack4x8unorm(paper.inside), isInBox(placeOfPixel(pixel)));
}

fn paintMap(pixel: u32) {
  let place = placeOfPixel(pixel);
  if (!isInBox(place)) {
    return;
  }
  let cell = vec2i(floor(place - 0.5));
  let t = fract(place - 0.5);
  let below = mix(valueOf(cell), valueOf(cell + vec2i(1, 0)), t.x);
  let above = mix(valueOf(cell + vec2i(0, 1)), valueOf(cell + 1), t.x);
  let share = saturate((mix(below, above, t.y) - scale.range.x) / (scale.range.y - scale.range.x));
  let entry = share * f32(arrayLength(&colours) - 1);
  pixels[pixel] = pack4x8unorm(mix(colours[u32(entry)], colours[u32(ceil(entry))], fract(entry)));
}

// The mean of a block of cells. Blocks are at least a pixel wide, so a fine grid does not alias.
fn blockMean(block: vec2i, size: vec2i) -> f32 {
  var total = 0.0;
  for (var y = 0; y < size.y; y++) {
    for (var x = 0; x < size.x; x++) {
      total += valueOf(block * size + vec2i(x, y));
    }
  }
  return total / f32(size.x * size.y);
}

fn splineWeights(t: f32) -> vec4f {
  let s = 1 - t;
  return vec4f(s * s * s, 4 - 3 * t * t * (1 + s), 4 - 3 * s * s * (1 + t), t * t * t) / 6;
}

fn splineSlopes(t: f32) -> vec4f {
  let s = 1 - t;
  return vec4f(-s * s, t * (3 * t - 4), s * (4 - 3 * s), t * t) / 2;
}

// The distance in pixels to the front, positive inside, from the cubic B-spline of the blocks.
fn pixelsInside(block: vec2i, t: vec2f, size: vec2i) -> f32 {
  var rows: mat4x4f;
  for (var y = 0; y < 4; y++) {
    for (var x = 0; x < 4; x++) {
      rows[y][x] = blockMean(block + vec2i(x, y) - 1, size);
    }
  }
  let alongX = splineWeights(t.x) * rows;
  let gradient = vec2f(dot(splineSlopes(t.x) * rows, splineWeights(t.y)), dot(alongX, splineSlopes(t.y)));
  return (dot(alongX, splineWeights(t.y)) - 0.5) / max(1e-9, length(gradient * view.pixel / vec2f(size)));
}

fn paintRegion(pixel: u32) {
  let place = placeOfPixel(pixel);
  if (!isInBox(place)) {
    return;
  }
  let size = vec2i(clamp(ceil(view.pixel * (0.5 + ink.lineWidth / 2)), vec2f(1), vec2f(16)));
  let inBlocks = place / vec2f(size) - 0.5;
  let block = vec2i(floor(inBlocks));

  // Most pixels are far from the front, which four cells around them show.
  let low = block * size;
  let high = low + 2 * size - 1;
  let around = valueOf(low) + valueOf(high) + valueOf(vec2i(low.x, high.y)) + valueOf(vec2i(high.x, low.y));
  if (around < 0.01) {
    return;
  }
  var depth = 1e3;
  if (around < 3.99) {
    depth = pixelsInside(block, fract(inBlocks), size);
  }
  let filled = over(ink.fill, saturate(depth + 0.5), unpack4x8unorm(pixels[pixel]));
  pixels[pixel] = pack4x8unorm(over(ink.line, saturate(ink.lineWidth / 2 + 0.5 - abs(depth)), filled));
}
