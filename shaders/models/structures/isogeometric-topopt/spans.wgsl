// The knot spans of a NURBS patch of one DEGREE, its control points, and the tiles with which it is drawn.
#include "models/structures/design/splines.wgsl"
#include "models/structures/problem/element-bounds.wgsl"

struct Spans {
  cells: vec2i,
  tilesPerSpan: i32, // A span has so many tiles along each side.
  size: f32, // This is the mean side of a span.
}

// One shape function at one Gauss point.
struct ShapeSample {
  gradient: vec2f,
  value: f32,
  volume: f32, // This is the Gauss point's weight times the Jacobian.
}

var<uniform> spans: Spans;
var<storage, read> shapeSamples: array<ShapeSample>;
var<storage, read> spanBounds: array<ElementBounds>;
var<storage, read> basisTable: array<BasisValues>; // This has an entry for each column of tile corners, and then each row.
var<storage, read> controlWeights: array<f32>;
var<storage, read> controlValues: array<vec2f>; // These are the coefficients of two splines, which are evaluated together.

// A span has so many shape functions, and as many Gauss points: along one axis, and in all.
const PER_SIDE = DEGREE + 1;
const PER_SPAN = PER_SIDE * PER_SIDE;

fn controlCounts() -> vec2i {
  return spans.cells + DEGREE;
}

fn tileCounts() -> vec2i {
  return spans.cells * spans.tilesPerSpan;
}

fn columnAndRow(index: i32, width: i32) -> vec2i {
  return vec2i(index % width, index / width);
}

fn controlIndex(control: vec2i) -> i32 {
  let nearest = clamp(control, vec2i(0), controlCounts() - 1);
  return nearest.y * controlCounts().x + nearest.x;
}

fn isSpan(span: vec2i) -> bool {
  return all(vec2u(span) < vec2u(spans.cells));
}

fn spanIndex(span: vec2i) -> i32 {
  let nearest = clamp(span, vec2i(0), spans.cells - 1);
  return nearest.y * spans.cells.x + nearest.x;
}

fn shapeSampleAt(span: i32, point: i32, local: i32) -> ShapeSample {
  return shapeSamples[(span * PER_SPAN + point) * PER_SPAN + local];
}

fn tileCornerAt(index: u32) -> vec2i {
  return columnAndRow(i32(index), tileCounts().x + 1);
}

// Evaluates the two NURBS functions of `controlValues` at a corner of the tiles.
fn evaluateNurbs(corner: vec2i) -> vec2f {
  let column = basisTable[corner.x];
  let row = basisTable[tileCounts().x + 1 + corner.y];
  var numerator = vec2f(0);
  var denominator = 0.0;
  for (var local = 0; local < PER_SPAN; local++) {
    let offset = columnAndRow(local, PER_SIDE);
    let control = controlIndex(vec2i(vec2f(column.first, row.first)) + offset);
    let weight = column.values[offset.x] * row.values[offset.y] * controlWeights[control];
    numerator += weight * controlValues[control];
    denominator += weight;
  }
  return numerator / denominator;
}
