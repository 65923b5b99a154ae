// A function on the mesh, at points that are none of its nodes.
#include "lib/grid.wgsl"
#include "models/curvature/pum-level-set/elements.wgsl"

struct Scale {
  unit: f32,
}

var<uniform> scale: Scale;
var<storage, read> nodal: array<f32>;
var<storage, read> points: array<vec2f>;
var<storage, read_write> sampled: array<f32>;

// Newton's method for the place in an element, which steps into a neighbour when it has left that.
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
  let across = lagrange(local.x)[0];
  let up = lagrange(local.y)[0];
  var value = 0.0;
  @unroll for (var k = 0; k < NODE_COUNT; k++) {
    value += nodal[nodeOf(element, k)] * across[k % SIDE] * up[k / SIDE];
  }
  return scale.unit * value;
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

// It changes sign at every half of an element's side, out to one and a half.
fn sampleRipple(index: u32) {
  sampled[index] = 0.5 - abs(fract(clamp(valueOfCell(index), -1.75, 1.75) + 0.25) - 0.5) * 2;
}
