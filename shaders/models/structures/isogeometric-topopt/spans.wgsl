// The knot spans of a patch of one DEGREE, its control points, and the tiles that it is drawn with.

struct Spans {
  cells: vec2i,
  tiles: i32, // along one span
}

// One function at one Gauss point.
struct Sample {
  gradient: vec2f,
  value: f32,
  volume: f32,
}

// The B-splines that reach a line of the tiles' corners.
struct TileLine {
  values: vec4f,
  first: f32,
}

var<uniform> spans: Spans;
var<storage, read> gaussTable: array<Sample>;
var<storage, read> spanLimits: array<vec4f>; // what is kept, the room, and the volume
var<storage, read> tileLines: array<TileLine>; // the columns, and then the rows
var<storage, read> controlWeights: array<f32>;

// Along one axis, and in all: the functions of a span, and its Gauss points.
const SIDE = DEGREE + 1;
const LOCALS = SIDE * SIDE;

fn controlCounts() -> vec2i {
  return spans.cells + DEGREE;
}

fn placeAmong(index: i32, across: i32) -> vec2i {
  return vec2i(index % across, index / across);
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

fn sampleOf(span: i32, point: i32, local: i32) -> Sample {
  return gaussTable[(span * LOCALS + point) * LOCALS + local];
}

var<storage, read> blended: array<vec2f>;

// The spline of a pair of numbers for each control point, at a corner of the tiles.
fn blendAt(corner: vec2i) -> vec2f {
  let column = tileLines[corner.x];
  let row = tileLines[spans.cells.x * spans.tiles + 1 + corner.y];
  var total = vec3f(0);
  for (var local = 0; local < LOCALS; local++) {
    let offset = placeAmong(local, SIDE);
    let control = controlIndex(vec2i(vec2f(column.first, row.first)) + offset);
    total += column.values[offset.x] * row.values[offset.y] * controlWeights[control] * vec3f(blended[control], 1);
  }
  return total.xy / total.z;
}

fn cornerAt(index: u32) -> vec2i {
  return placeAmong(i32(index), spans.cells.x * spans.tiles + 1);
}
