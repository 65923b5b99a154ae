// Lays a 2D part on a regular raster, element by element, however its mesh is fitted or deformed. Each raster cell gets
// its distance inside the part in raster cells, the value of a field, the part's opacity, and 1 if anything is there.
#include "lib/threshold.wgsl"
#include "lib/spline.wgsl"
#include "ops/elastic/elements.wgsl"

struct Raster {
  origin: vec2f, // where the mesh's origin is, in raster cells
  cells: vec2i,
  scale: f32, // raster cells to the mesh's unit
  deformation: f32, // the raster cells by which the largest displacement is drawn
  scoresOnNodes: u32,
  valuesOnNodes: u32,
  isLevelSet: u32,
  isGrey: u32,
  endsAtMesh: u32, // or else runs on a little beyond it
}

var<uniform> raster: Raster;
var<uniform> level: Threshold;
var<uniform> peaks: vec2f;
var<storage, read> displacements: array<Row>;
var<storage, read> scores: array<f32>;
var<storage, read> fractions: array<f32>;
var<storage, read> values: array<f32>;
var<storage, read_write> laid: array<vec4f>;

// In raster cells.
const FAR = 4.0;

fn clearCell(index: u32) {
  laid[index] = vec4f(-FAR, 0, 0, 0);
}

fn placeOfNode(node: vec3i) -> vec2f {
  let point = select(vec2f(SIDES[0], SIDES[1]) * vec2f(node.xy), nodePoints[min(indexOf(node), arrayLength(&nodePoints) - 1)], MAPPED);
  return raster.origin + raster.scale * point + raster.deformation / max(peaks.y, 1e-30) * displacements[indexOf(node)];
}

fn countsOf(onNodes: u32) -> vec2i {
  return elementsAlong().xy + i32(onNodes);
}

// The scores and their gradient, at a place in elements. They are smoothed by the cubic B-spline, unless they
// are a level set, whose thinnest members must stay. Then the cubic goes through them.
fn scoreAt(place: vec2f) -> vec3f {
  let counts = countsOf(raster.scoresOnNodes);
  let at = place - 0.5 * f32(1 - raster.scoresOnNodes);
  let first = vec2i(floor(at)) - 1;
  var rows: mat4x4f;
  @unroll for (var y = 0; y < 4; y++) {
    @unroll for (var x = 0; x < 4; x++) {
      rows[y][x] = scores[dot(clamp(first + vec2i(x, y), vec2i(0), counts - 1), vec2i(1, counts.x))];
    }
  }
  let x = cubicAt(fract(at.x), raster.isLevelSet != 0);
  let y = cubicAt(fract(at.y), raster.isLevelSet != 0);
  return vec3f(dot(x[0] * rows, y[0]), dot(x[1] * rows, y[0]), dot(x[0] * rows, y[1]));
}

// Weights and their slopes: those of Catmull and Rom if it interpolates, and else those of the B-spline.
fn cubicAt(t: f32, interpolates: bool) -> mat2x4f {
  const THROUGH = mat4x4f(0, 2, 0, 0, -1, 0, 1, 0, 2, -5, 4, -1, -1, 3, -3, 1) * 0.5;
  let weights = select(splineWeights(t), THROUGH * vec4f(1, t, t * t, t * t * t), interpolates);
  return mat2x4f(weights, select(splineSlopes(t), THROUGH * vec4f(0, 1, 2 * t, 3 * t * t), interpolates));
}

// Four indices round a place, and their weights in a linear interpolation.
struct Around {
  indices: vec4i,
  weights: vec4f,
}

fn around(place: vec2f, onNodes: u32) -> Around {
  let counts = countsOf(onNodes);
  let at = clamp(place - 0.5 * f32(1 - onNodes), vec2f(0), vec2f(counts - 1));
  let ends = vec4i(vec2i(at), min(vec2i(at) + 1, counts - 1)) * vec4i(1, counts.x, 1, counts.x);
  let fractions = vec4f(1 - fract(at), fract(at));
  return Around(ends.xzxz + ends.yyww, fractions.xzxz * fractions.yyww);
}

fn valueAt(place: vec2f) -> f32 {
  let at = around(place, raster.valuesOnNodes);
  return dot(at.weights, vec4f(values[at.indices.x], values[at.indices.y], values[at.indices.z], values[at.indices.w]));
}

fn shareAt(place: vec2f) -> f32 {
  let at = around(place, 0);
  return dot(at.weights, vec4f(fractions[at.indices.x], fractions[at.indices.y], fractions[at.indices.z], fractions[at.indices.w]));
}

// Its columns are how the place in an element changes with that on the raster.
fn inverseJacobian(corners: mat4x2f, local: vec2f) -> mat2x2f {
  let along = mix(corners[1] - corners[0], corners[3] - corners[2], local.y);
  let up = mix(corners[2] - corners[0], corners[3] - corners[1], local.x);
  return mat2x2f(up.y, -along.y, -up.x, along.x) * (1 / (along.x * up.y - along.y * up.x));
}

fn placeIn(corners: mat4x2f, local: vec2f) -> vec2f {
  return mix(mix(corners[0], corners[1], local.x), mix(corners[2], corners[3], local.x), local.y);
}

fn localOf(corners: mat4x2f, place: vec2f) -> vec2f {
  var local = vec2f(0.5);
  for (var step = 0; step < 3; step++) {
    local = clamp(local + inverseJacobian(corners, local) * (place - placeIn(corners, local)), vec2f(-20), vec2f(20));
  }
  return local;
}

fn cellOf(place: vec2f, inverse: mat2x2f) -> vec4f {
  let score = scoreAt(place);
  let inside = (score.x - level.value) / max(length(score.yz * inverse), 1e-6);
  let perCell = vec2f(length(vec2f(1, 0) * inverse), length(vec2f(0, 1) * inverse));
  let fromRim = select(vec2f(FAR), min(place, vec2f(elementsAlong().xy) - place) / perCell, raster.endsAtMesh != 0);
  let inMesh = min(fromRim.x, fromRim.y);
  // Where the score is flat, as at the start, there is no edge to draw.
  let edged = select(inside, select(-FAR, FAR, inside > 0), length(score.yz) < 1e-3);
  let opacity = select(0, shareAt(place) * saturate(inMesh + 0.5), raster.isGrey != 0);
  return vec4f(clamp(min(edged, inMesh), -FAR, FAR), valueAt(place), opacity, 1);
}

// The elements on the RIM are laid first and reach beyond the mesh, and then all are laid as they are.
fn layElement(index: u32) {
  let element = elementAt(index);
  let corners = mat4x2f(placeOfNode(element), placeOfNode(element + cornerOffset(1)), placeOfNode(element + cornerOffset(2)), placeOfNode(element + cornerOffset(3)));
  let low = select(vec2f(-1e-3), vec2f(-FAR), vec2(RIM) & (element.xy == vec2i(0)));
  let high = select(vec2f(1.001), vec2f(1 + FAR), vec2(RIM) & (element.xy == elementsAlong().xy - 1));
  let margin = select(0, FAR, RIM);
  let first = max(vec2i(0), vec2i(ceil(min(min(corners[0], corners[1]), min(corners[2], corners[3])) - margin - 0.501)));
  let last = min(raster.cells - 1, vec2i(floor(max(max(corners[0], corners[1]), max(corners[2], corners[3])) + margin - 0.499)));
  let isEmpty = scoreAt(vec2f(element.xy) + 0.5).x < 1e-3;
  let size = select(max(last - first + 1, vec2i(0)), vec2i(0), isEmpty | (RIM & all(high - low < vec2f(2))));
  for (var number = 0; number < size.x * size.y; number++) {
    let cell = first + vec2i(number % size.x, number / size.x);
    let local = localOf(corners, vec2f(cell) + 0.5);
    // Beyond an element that is nearly a triangle, there may be no such place.
    if (all(local >= low) & all(local <= high) & (distance(placeIn(corners, local), vec2f(cell) + 0.5) < 0.25)) {
      laid[cell.y * raster.cells.x + cell.x] = cellOf(vec2f(element.xy) + local, inverseJacobian(corners, saturate(local)));
    }
  }
}
