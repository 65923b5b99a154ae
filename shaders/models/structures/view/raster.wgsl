// Draws a 2D part on a regular raster, element by element, however its mesh is fitted or deformed. A `place` is measured in
// elements from the mesh's corner, a `local` point within one element from 0 to 1, and a `point` in raster cells.
#include "lib/threshold.wgsl"
#include "lib/spline.wgsl"
#include "ops/elastic/elements.wgsl"
#include "models/structures/analysis/response.wgsl"
#include "models/structures/view/raster-cell.wgsl"

struct Raster {
  origin: vec2f, // The mesh's origin is at this point.
  cells: vec2i,
  scale: f32, // The mesh's unit is so many raster cells long.
  deformation: f32, // The largest displacement is drawn so many raster cells long.
  isIndicatorOnNodes: u32,
  areValuesOnNodes: u32,
  isLevelSet: u32,
  isGrey: u32,
  endsAtMesh: u32, // Otherwise the part runs on a little beyond the mesh.
}

// These are the raster cells that one element fills.
struct Footprint {
  element: vec3i,
  low: vec2f, // Their local points lie between low and high.
  high: vec2f,
  margin: f32, // They lie within so many cells of the element.
  priority: u32, // A footprint whose priority is 0 has no cells.
}

struct IndicatorSample {
  value: f32,
  gradient: vec2f,
}

struct CubicWeights {
  values: vec4f,
  derivatives: vec4f,
}

struct BilinearStencil {
  indices: vec4i,
  weights: vec4f,
}

var<uniform> raster: Raster;
var<uniform> threshold: Threshold;
var<uniform> peaks: Peaks;
var<storage, read> displacements: array<Row>;
var<storage, read> indicator: array<f32>;
var<storage, read> fractions: array<f32>;
var<storage, read> values: array<f32>;
var<storage, read_write> rasterCells: array<RasterCell>;
// On a body-fitted mesh, this is the highest priority among the footprints that have each cell.
var<storage, read_write> claims: array<atomic<u32>>;

fn clearCell(index: u32) {
  rasterCells[index] = RasterCell(-MAX_DEPTH, 0, 0, 0);
  if (MAPPED) {
    atomicStore(&claims[index], 0);
  }
}

fn pointOfNode(node: vec3i) -> vec2f {
  let regular = vec2f(SIDES[0], SIDES[1]) * vec2f(node.xy);
  let undeformed = select(regular, nodePoints[min(indexOf(node), arrayLength(&nodePoints) - 1)], MAPPED);
  let magnification = raster.deformation / max(peaks.displacement, 1e-30);
  return raster.origin + raster.scale * undeformed + magnification * displacements[indexOf(node)];
}

fn sampleCounts(isOnNodes: u32) -> vec2i {
  return elementsAlong().xy + i32(isOnNodes);
}

// The Catmull-Rom spline interpolates its samples, and the cubic B-spline smooths them.
fn cubicWeights(t: f32, interpolates: bool) -> CubicWeights {
  const CATMULL_ROM = mat4x4f(0, 2, 0, 0, -1, 0, 1, 0, 2, -5, 4, -1, -1, 3, -3, 1) * 0.5;
  return CubicWeights(
    select(splineWeights(t), CATMULL_ROM * vec4f(1, t, t * t, t * t * t), interpolates),
    select(splineSlopes(t), CATMULL_ROM * vec4f(0, 1, 2 * t, 3 * t * t), interpolates),
  );
}

// The indicator is smoothed, unless it is a level set, whose thinnest members must stay.
fn indicatorAt(place: vec2f) -> IndicatorSample {
  let counts = sampleCounts(raster.isIndicatorOnNodes);
  let at = place - 0.5 * f32(1 - raster.isIndicatorOnNodes);
  let first = vec2i(floor(at)) - 1;
  var rows: mat4x4f;
  @unroll for (var y = 0; y < 4; y++) {
    @unroll for (var x = 0; x < 4; x++) {
      rows[y][x] = indicator[dot(clamp(first + vec2i(x, y), vec2i(0), counts - 1), vec2i(1, counts.x))];
    }
  }
  let alongX = cubicWeights(fract(at.x), raster.isLevelSet != 0);
  let alongY = cubicWeights(fract(at.y), raster.isLevelSet != 0);
  let column = alongX.values * rows;
  let gradient = vec2f(dot(alongX.derivatives * rows, alongY.values), dot(column, alongY.derivatives));
  return IndicatorSample(dot(column, alongY.values), gradient);
}

fn bilinearStencil(place: vec2f, isOnNodes: u32) -> BilinearStencil {
  let counts = sampleCounts(isOnNodes);
  let at = clamp(place - 0.5 * f32(1 - isOnNodes), vec2f(0), vec2f(counts - 1));
  let strides = vec2i(1, counts.x);
  let low = vec2i(at) * strides;
  let high = min(vec2i(at) + 1, counts - 1) * strides;
  let t = fract(at);
  let s = 1 - t;
  return BilinearStencil(
    vec4i(low.x + low.y, high.x + low.y, low.x + high.y, high.x + high.y),
    vec4f(s.x * s.y, t.x * s.y, s.x * t.y, t.x * t.y),
  );
}

fn valueAt(place: vec2f) -> f32 {
  let stencil = bilinearStencil(place, raster.areValuesOnNodes);
  let at = stencil.indices;
  return dot(stencil.weights, vec4f(values[at[0]], values[at[1]], values[at[2]], values[at[3]]));
}

fn fractionAt(place: vec2f) -> f32 {
  let stencil = bilinearStencil(place, 0);
  let at = stencil.indices;
  return dot(stencil.weights, vec4f(fractions[at[0]], fractions[at[1]], fractions[at[2]], fractions[at[3]]));
}

// The columns say how the local point changes with the point on the raster.
fn inverseJacobian(corners: mat4x2f, local: vec2f) -> mat2x2f {
  let along = mix(corners[1] - corners[0], corners[3] - corners[2], local.y);
  let up = mix(corners[2] - corners[0], corners[3] - corners[1], local.x);
  return mat2x2f(up.y, -along.y, -up.x, along.x) * (1 / (along.x * up.y - along.y * up.x));
}

fn pointIn(corners: mat4x2f, local: vec2f) -> vec2f {
  return mix(mix(corners[0], corners[1], local.x), mix(corners[2], corners[3], local.x), local.y);
}

// Inverts the element's bilinear map by Newton's method.
fn localOf(corners: mat4x2f, point: vec2f) -> vec2f {
  var local = vec2f(0.5);
  for (var step = 0; step < 3; step++) {
    local = clamp(local + inverseJacobian(corners, local) * (point - pointIn(corners, local)), vec2f(-20), vec2f(20));
  }
  return local;
}

fn rasterCellAt(place: vec2f, inverse: mat2x2f) -> RasterCell {
  let sample = indicatorAt(place);
  let estimate = (sample.value - threshold.value) / max(length(sample.gradient * inverse), 1e-6);
  // Where the indicator is flat, as at the start, there is no boundary to draw.
  let depthInPart = select(estimate, select(-MAX_DEPTH, MAX_DEPTH, estimate > 0), length(sample.gradient) < 1e-3);
  let elementsPerCell = vec2f(length(vec2f(1, 0) * inverse), length(vec2f(0, 1) * inverse));
  let toSides = min(place, vec2f(elementsAlong().xy) - place) / elementsPerCell;
  let depthInMesh = select(MAX_DEPTH, min(toSides.x, toSides.y), raster.endsAtMesh != 0);
  let opacity = select(0, fractionAt(place) * saturate(depthInMesh + 0.5), raster.isGrey != 0);
  return RasterCell(clamp(min(depthInPart, depthInMesh), -MAX_DEPTH, MAX_DEPTH), valueAt(place), opacity, 1);
}

// Claims the cells of a footprint, or else fills them.
fn visitCells(footprint: Footprint, isClaiming: bool) {
  let element = footprint.element;
  let corners = mat4x2f(
    pointOfNode(element),
    pointOfNode(element + cornerOffset(1)),
    pointOfNode(element + cornerOffset(2)),
    pointOfNode(element + cornerOffset(3)),
  );
  let lowest = min(min(corners[0], corners[1]), min(corners[2], corners[3]));
  let highest = max(max(corners[0], corners[1]), max(corners[2], corners[3]));
  let first = max(vec2i(0), vec2i(ceil(lowest - footprint.margin - 0.501)));
  let last = min(raster.cells - 1, vec2i(floor(highest + footprint.margin - 0.499)));
  let isEmpty = indicatorAt(vec2f(element.xy) + 0.5).value < 1e-3;
  let size = select(max(last - first + 1, vec2i(0)), vec2i(0), isEmpty | (footprint.priority == 0));
  for (var number = 0; number < size.x * size.y; number++) {
    let cell = first + vec2i(number % size.x, number / size.x);
    let centre = vec2f(cell) + 0.5;
    let local = localOf(corners, centre);
    // Beyond an element that is nearly a triangle, there may be no such local point.
    let isFound = distance(pointIn(corners, local), centre) < 0.25;
    let isWithin = isFound & all(local >= footprint.low) & all(local <= footprint.high);
    let index = cell.y * raster.cells.x + cell.x;
    if (isClaiming) {
      atomicMax(&claims[index], select(0, footprint.priority, isWithin));
    } else if (isWithin && (!MAPPED || atomicLoad(&claims[index]) == footprint.priority)) {
      let inverse = inverseJacobian(corners, saturate(local));
      rasterCells[index] = rasterCellAt(vec2f(element.xy) + local, inverse);
    }
  }
}

// An element's own cells reach slightly beyond it, so that rounding leaves no gap between neighbours.
const OWN_LOW = vec2f(-1e-3);
const OWN_HIGH = vec2f(1.001);

fn ownFootprint(index: u32) -> Footprint {
  let elementCount = u32(elementsAlong().x * elementsAlong().y);
  return Footprint(elementAt(index), OWN_LOW, OWN_HIGH, 0, elementCount + index + 1);
}

// The elements on the sides of the mesh are extrapolated, so that the depth is known outside it too.
fn footprintBeyondMesh(index: u32) -> Footprint {
  let element = elementAt(index);
  let isFirst = element.xy == vec2i(0);
  let isLast = element.xy == elementsAlong().xy - 1;
  let low = select(OWN_LOW, vec2f(-MAX_DEPTH), isFirst);
  let high = select(OWN_HIGH, vec2f(1 + MAX_DEPTH), isLast);
  return Footprint(element, low, high, MAX_DEPTH, select(0, index + 1, any(isFirst | isLast)));
}

// On a body-fitted mesh footprints overlap, most of all beside a re-entrant corner. So each cell is first given to the
// footprint of the highest priority, and the result does not depend on the order of the threads.
fn claimCells(index: u32) {
  const IS_CLAIMING = true;
  visitCells(footprintBeyondMesh(index), IS_CLAIMING);
  visitCells(ownFootprint(index), IS_CLAIMING);
}

// This runs before `rasteriseElement`.
fn rasteriseBeyondMesh(index: u32) {
  const IS_CLAIMING = false;
  visitCells(footprintBeyondMesh(index), IS_CLAIMING);
}

fn rasteriseElement(index: u32) {
  const IS_CLAIMING = false;
  visitCells(ownFootprint(index), IS_CLAIMING);
}
