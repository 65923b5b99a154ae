// Each point has a vec2f for each axis: a whole node of the fine grid, and an offset from it in cells.
// A thread takes RUN points in a row, one layer of their windows at a time. While they share a first node, that layer
// stays in registers as a `Patch`, so crowded points touch the grid far less often.
#include "lib/list.wgsl"
#include "ops/nufft/window.wgsl"

var<uniform> pointList: List;
var<storage, read> positions: array<vec2f>;
var<storage, read> owners: array<u32>; // if SORTED, the caller's number for each point

alias Patch = array<array<vec2f, WIDTH>, WIDTH_Y>;

fn footprintOf(point: u32) -> Footprint {
  var nodes = vec3i(0);
  var offsets = vec3f(0);
  @unroll for (var axis = 0; axis < AXES; axis++) {
    let position = positions[point * AXES + axis];
    nodes[axis] = i32(position.x);
    offsets[axis] = position.y;
  }
  return footprintAt(nodes, offsets);
}

fn ownerOf(point: u32) -> u32 {
  if (SORTED) {
    return owners[point];
  }
  return point;
}

fn endOfRun(run: u32) -> u32 {
  return min((run + 1) * RUN, pointList.count);
}
