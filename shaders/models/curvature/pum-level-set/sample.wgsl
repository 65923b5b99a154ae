// These kernels evaluate a function on the mesh at any points.
#include "lib/grid.wgsl"
#include "models/curvature/pum-level-set/elements.wgsl"

struct Scale {
  factor: f32,
}

var<uniform> scale: Scale;
var<storage, read> nodal: array<f32>;
var<storage, read> points: array<vec2f>;
var<storage, read_write> sampled: array<f32>;

// Newton's method finds the point's place in its element, and moves to a neighbour whenever that leaves the unit square.
fn valueAt(point: vec2f) -> f32 {
  var element = min(vec2i(point / mesh.sides), mesh.elements - 1);
  var local = point / mesh.sides - vec2f(element);
  for (var round = 0; round < select(0, 6, DISTORTED); round++) {
    let steps = clamp(element + vec2i(floor(local)), vec2i(0), mesh.elements - 1) - element;
    element += steps;
    local -= vec2f(steps);
    let map = mapOf(element);
    local += inverseOf(jacobianAt(map, saturate(local))) * (point - mesh.sides * vec2f(element) - pointIn(map, local));
  }
  let across = lagrange(local.x).values;
  let up = lagrange(local.y).values;
  var value = 0.0;
  @unroll for (var k = 0; k < NODE_COUNT; k++) {
    value += nodal[nodeOf(element, k)] * across[k % SIDE] * up[k / SIDE];
  }
  return scale.factor * value;
}

fn samplePoint(item: u32) {
  sampled[item] = valueAt(points[item]);
}

fn valueOfCell(index: u32) -> f32 {
  return valueAt((vec2f(cellAt(index).xy) + 0.5) / vec2f(grid.cells.xy) * vec2f(mesh.elements) * mesh.sides);
}

fn sampleCell(index: u32) {
  sampled[index] = valueOfCell(index);
}

// This triangle wave changes sign wherever the function is a multiple of 1/2, from -3/2 to 3/2.
fn sampleIsolines(index: u32) {
  sampled[index] = 0.5 - abs(fract(clamp(valueOfCell(index), -1.75, 1.75) + 0.25) - 0.5) * 2;
}
