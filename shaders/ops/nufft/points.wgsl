// The points on a fine grid. A thread takes RUN_LENGTH consecutive points, and one layer of their windows at a time.
// While they share a first node, that layer stays in registers as a `Patch`, so crowded points touch the grid far less often.
#include "lib/list.wgsl"
#include "ops/nufft/window.wgsl"

// Each point has one of these for each axis.
struct Coordinate {
  node: f32, // This is a whole number.
  offset: f32, // This is in cells from that node.
}

var<uniform> pointList: List;
var<storage, read> positions: array<Coordinate>;
// If IS_SORTED is set, this is the index that each point had in the caller's order.
var<storage, read> originalIndices: array<u32>;

// A window is WIDTH by WIDTH_Y by WIDTH_Z nodes. Along an axis that the grid lacks, its width is 1.
alias Patch = array<array<vec2f, WIDTH>, WIDTH_Y>;

fn footprintOf(point: u32) -> Footprint {
  var nodes = vec3i(0);
  var offsets = vec3f(0);
  @unroll for (var axis = 0; axis < AXES; axis++) {
    let coordinate = positions[point * AXES + axis];
    nodes[axis] = i32(coordinate.node);
    offsets[axis] = coordinate.offset;
  }
  return footprintAt(nodes, offsets);
}

fn originalIndexOf(point: u32) -> u32 {
  if (IS_SORTED) {
    return originalIndices[point];
  }
  return point;
}

fn endOfRun(run: u32) -> u32 {
  return min((run + 1) * RUN_LENGTH, pointList.count);
}
