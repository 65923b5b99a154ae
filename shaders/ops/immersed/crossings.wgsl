// The places where a region's boundary crosses the lines of a grid. Edge 2i + a goes from node i along axis a.
#include "lib/grid.wgsl"

struct Crossing {
  place: vec2f, // This is measured from the lower node of the edge.
  normal: vec2f, // This points out of the region.
  edge: u32,
  lowSide: f32, // This is 1 if the lower node is inside, and otherwise -1.
  fitNodeCount: u32,
  length: f32, // The crossing stands for this much of the boundary.
}

// The Taylor coefficients of a vector field: its value, and its derivatives in the order below. Those from TERMS on are 0.
alias Taylor = array<vec2f, 10>;

const D_X = 1;
const D_Y = 2;
const D_XX = 3;
const D_XY = 4;
const D_YY = 5;
const D_XXX = 6;
const D_XXY = 7;
const D_XYY = 8;
const D_YYY = 9;

// The region is where both of these are negative.
var<storage, read> shapeLevelSet: array<f32>;
var<storage, read> wallLevelSet: array<f32>;
var<storage, read_write> crossings: array<Crossing>;
// This is -1 for an edge that is not crossed.
var<storage, read_write> crossingOfEdge: array<i32>;
// Each crossing has MAX_FIT_NODES slots in these. A slot holds a node, and its weight in each Taylor coefficient.
var<storage, read_write> fitNodes: array<u32>;
var<storage, read_write> fitWeights: array<array<f32, TERMS>>;
// The polynomials are fitted to this field.
var<storage, read> fitted: array<vec2f>;

fn regionLevel(cell: vec3i) -> f32 {
  return max(shapeLevelSet[indexOf(cell)], wallLevelSet[indexOf(cell)]);
}

// Gives the crossing on the edge that leaves a node along an axis, in the direction 1 or -1. If there is none, it gives -1.
fn crossingFrom(cell: vec3i, axis: u32, direction: i32) -> i32 {
  let lower = cell + min(direction, 0) * unitStep(axis);
  return select(-1, crossingOfEdge[2 * indexOf(clamp(lower, vec3i(0), grid.cells - 1)) + axis], isInGrid(lower));
}

// The weights act on differences from the first node, so that a large constant is not rounded into a gradient.
fn fitAt(index: u32) -> Taylor {
  let firstSlot = index * MAX_FIT_NODES;
  let base = fitted[fitNodes[firstSlot]];
  var taylor = Taylor();
  for (var slot = firstSlot + 1; slot < firstSlot + crossings[index].fitNodeCount; slot++) {
    let difference = fitted[fitNodes[slot]] - base;
    @unroll for (var term = 0; term < TERMS; term++) {
      taylor[term] += fitWeights[slot][term] * difference;
    }
  }
  taylor[0] += base;
  return taylor;
}
