// Lays a 2D part on a regular raster, element by element, however its mesh is fitted or deformed. Each raster cell gets
// its distance inside the part in raster cells, the value of a field, the part's opacity, and 1 if anything is there.
#include "lib/level.wgsl"
#include "lib/spline.wgsl"
#include "ops/elastic/elements.wgsl"

struct Raster {
  origin: vec2f, // where the mesh's origin is, in raster cells
  cells: vec2i,
  scale: f32, // raster cells to the mesh's unit
  deformation: f32, // the raster cells by which the largest displacement is drawn
  valuesOnNodes: u32,
  isGrey: u32,
  endsAtMesh: u32, // or else runs on a little beyond it
}

var<uniform> raster: Raster;
var<uniform> level: Level;
var<uniform> peaks: vec2f;
var<storage, read> displacements: array<Row>;
var<storage, read> scores: array<f32>;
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

// The cubic B-spline of the scores, and its gradient, at a place in elements.
fn scoreAt(place: vec2f) -> vec3f {
  let first = vec2i(floor(place - 0.5)) - 1;
  let t = fract(place - 0.5);
  var rows: mat4x4f;
  @unroll for (var y = 0; y < 4; y++) {
    @unroll for (var x = 0; x < 4; x++) {
      rows[y][x] = scores[elementIndex(vec3i(first + vec2i(x, y), 0))];
    }
  }
  let alongX = splineWeights(t.x) * rows;
  return vec3f(dot(alongX, splineWeights(t.y)), dot(splineSlopes(t.x) * rows, splineWeights(t.y)), dot(alongX, splineSlopes(t.y)));
}

fn valueAt(place: vec2f) -> f32 {
  let counts = elementsAlong().xy + i32(raster.valuesOnNodes);
  let at = clamp(place - 0.5 * f32(1 - raster.valuesOnNodes), vec2f(0), vec2f(counts - 1));
  let low = vec2i(at) * vec2i(1, counts.x);
  let high = min(vec2i(at) + 1, counts - 1) * vec2i(1, counts.x);
  return mix(mix(values[low.y + low.x], values[low.y + high.x], fract(at.x)), mix(values[high.y + low.x], values[high.y + high.x], fract(at.x)), fract(at.y));
}

// Its columns are how the place in an element changes with that on the raster.
fn inverseJacobian(corners: mat4x2f, local: vec2f) -> mat2x2f {
  let along = mix(corners[1] - corners[0], corners[3] - corners[2], local.y);
  let up = mix(corners[2] - corners[0], corners[3] - corners[1], local.x);
  return mat2x2f(up.y, -along.y, -up.x, along.x) * (1 / (along.x * up.y - along.y * up.x));
}

fn localOf(corners: mat4x2f, place: vec2f) -> vec2f {
  var local = vec2f(0.5);
  for (var step = 0; step < 3; step++) {
    let guess = mix(mix(corners[0], corners[1], local.x), mix(corners[2], corners[3], local.x), local.y);
    local = clamp(local + inverseJacobian(corners, local) * (place - guess), vec2f(-20), vec2f(20));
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
  let opacity = select(0, score.x * saturate(inMesh + 0.5), raster.isGrey != 0);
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
    if (all(local >= low) & all(local <= high)) {
      laid[cell.y * raster.cells.x + cell.x] = cellOf(vec2f(element.xy) + local, inverseJacobian(corners, saturate(local)));
    }
  }
}
