// This layer fills and outlines a region. Most tiles are wholly inside or outside. Those near the front are listed, and
// their pixels are shaded one by one from a smooth interpolant.
#include "lib/list.wgsl"
#include "lib/spline.wgsl"
#include "ops/picture/view.wgsl"

struct Ink {
  fill: vec4f,
  line: vec4f,
  lineWidth: f32,
  side: f32, // -1 paints the outside
  hatch: f32,
  replaces: u32,
}

var<uniform> ink: Ink;
var<storage, read_write> frontTiles: array<u32>;
var<storage, read_write> frontTileCount: atomic<u32>;
var<storage, read_write> frontPixels: List;

// Fills some fraction of a pixel, and hatches it.
fn fill(pixel: vec2u, coverage: f32) -> vec4f {
  let across = abs(fract(f32(pixel.x + pixel.y) / max(ink.hatch, 1)) - 0.5) * ink.hatch / sqrt(2);
  let ruled = select(0, 0.6 * saturate(ink.lineWidth / 3 + 0.5 - across), ink.hatch > 0);
  let below = unpack4x8unorm(pixels[slotOf(pixel)]);
  let filled = select(over(ink.fill, coverage, below), mix(below, ink.fill, coverage), ink.replaces != 0);
  return over(ink.line, coverage * ruled, filled);
}

// Cells are averaged in blocks as wide as the line, so that a fine grid does not alias.
fn blockSize() -> vec2i {
  return vec2i(clamp(ceil(view.pixel * (0.5 + ink.lineWidth / 2)), vec2f(1), vec2f(16)));
}

// Gives the same cell of each of four by four blocks.
fn cellsInBlocks(first: vec2i, size: vec2i) -> mat4x4f {
  var indices: array<vec2i, 4>;
  @unroll for (var k = 0; k < 4; k++) {
    indices[k] = foldIntoGrid(vec3i(first + k * size, 0)).xy * vec2i(1, grid.cells.x);
  }
  var rows: mat4x4f;
  @unroll for (var y = 0; y < 4; y++) {
    @unroll for (var x = 0; x < 4; x++) {
      rows[y][x] = values[indices[y].y + indices[x].x];
    }
  }
  return rows;
}

// Gives the distance in pixels to the front, positive inside, from the cubic B-spline of the blocks.
fn pixelsInside(block: vec2i, t: vec2f, size: vec2i) -> f32 {
  var rows: mat4x4f;
  for (var y = 0; y < size.y; y++) {
    for (var x = 0; x < size.x; x++) {
      rows += cellsInBlocks((block - 1) * size + vec2i(x, y), size) * (1 / f32(size.x * size.y));
    }
  }
  let alongX = splineWeights(t.x) * rows;
  let gradient = vec2f(dot(splineSlopes(t.x) * rows, splineWeights(t.y)), dot(alongX, splineSlopes(t.y)));
  return (dot(alongX, splineWeights(t.y)) - 0.5) / max(1e-9, length(gradient * view.pixel / vec2f(size)));
}

struct Range {
  lowest: f32,
  highest: f32,
}

// Gives the range of the values in the blocks round a tile.
fn rangeOfTile(corner: vec2u) -> Range {
  let size = blockSize();
  let topLeft = placeOf(corner) / vec2f(size) - 0.5;
  let bottomRight = placeOf(corner + TILE - 1) / vec2f(size) - 0.5;
  let low = max(vec2i(floor(min(topLeft, bottomRight))) * size, vec2i(-1));
  let high = min((vec2i(floor(max(topLeft, bottomRight))) + 2) * size, grid.cells.xy + 1);
  var range = Range(1, 0);
  for (var y = low.y; y < high.y; y++) {
    for (var x = low.x; x < high.x; x++) {
      let value = 0.5 + ink.side * (valueOf(vec2i(x, y)) - 0.5);
      range = Range(min(range.lowest, value), max(range.highest, value));
    }
  }
  return range;
}

fn paintTile(tile: u32) {
  let corner = cornerOfTile(tile);
  let range = rangeOfTile(corner);
  if (range.highest < 0.1) {
    return;
  }
  if (range.lowest < 0.9) {
    frontTiles[atomicAdd(&frontTileCount, 1)] = tile;
    return;
  }
  for (var index = 0u; index < TILE * TILE; index++) {
    let pixel = pixelInTile(corner, index);
    if (isInBox(placeOf(pixel))) {
      pixels[slotOf(pixel)] = pack4x8unorm(fill(pixel, 1));
    }
  }
}

fn listFrontPixels(item: u32) {
  frontPixels = listOf(TILE * TILE * atomicExchange(&frontTileCount, 0));
}

fn paintFrontPixel(item: u32) {
  let pixel = pixelInTile(cornerOfTile(frontTiles[item / (TILE * TILE)]), item % (TILE * TILE));
  if (!isInBox(placeOf(pixel))) {
    return;
  }
  let inBlocks = placeOf(pixel) / vec2f(blockSize()) - 0.5;
  let depth = pixelsInside(vec2i(floor(inBlocks)), fract(inBlocks), blockSize());
  let filled = fill(pixel, saturate(ink.side * depth + 0.5));
  pixels[slotOf(pixel)] = pack4x8unorm(over(ink.line, saturate(ink.lineWidth / 2 + 0.5 - abs(depth)), filled));
}
