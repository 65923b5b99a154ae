// The places where a region's edge crosses the lines of a grid. Edge 2i + a goes from node i along axis a.
#include "lib/grid.wgsl"

struct Crossing {
  place: vec2f, // from the lower node of its edge
  normal: vec2f, // outward
  edge: u32,
  lowSide: f32, // 1 if the lower node is inside, and else -1
  nodes: u32, // in its fit
  length: f32, // of the boundary that it stands for
}

// The value, and the derivatives by x, y, xx, xy, yy, xxx, xxy, xyy and yyy. Those beyond TERMS are 0.
alias Taylor = array<vec2f, 10>;

var<storage, read> ownLevels: array<f32>;
var<storage, read> wallLevels: array<f32>;
var<storage, read_write> crossings: array<Crossing>;
var<storage, read_write> crossingOfEdge: array<i32>; // or -1
var<storage, read_write> fitNodes: array<u32>;
var<storage, read_write> fitWeights: array<array<f32, TERMS>>;
var<storage, read> fitted: array<vec2f>;

fn bothLevels(cell: vec3i) -> vec2f {
  return vec2f(ownLevels[indexOf(cell)], wallLevels[indexOf(cell)]);
}

fn regionLevel(cell: vec3i) -> f32 {
  return max(bothLevels(cell).x, bothLevels(cell).y);
}

// The crossing on the edge that leaves a node along an axis, forward or backward, or else -1.
fn crossingFrom(cell: vec3i, axis: u32, way: i32) -> i32 {
  let low = cell + min(way, 0) * unitStep(axis);
  return select(-1, crossingOfEdge[2 * indexOf(clamp(low, vec3i(0), grid.cells - 1)) + axis], isInGrid(low));
}

// The weights act on differences, so that a large shift is not rounded into a slope.
fn fitAt(index: u32) -> Taylor {
  let base = fitted[fitNodes[index * MOST_NODES]];
  var taylor = Taylor();
  for (var node = index * MOST_NODES + 1; node < index * MOST_NODES + crossings[index].nodes; node++) {
    let value = fitted[fitNodes[node]] - base;
    @unroll for (var term = 0; term < TERMS; term++) {
      taylor[term] += fitWeights[node][term] * value;
    }
  }
  taylor[0] += base;
  return taylor;
}
