// The points of a kernel, four at a time. With ARCS, each ring is QUARTER + 1 such quads, a quarter turn apart within
// each, so that every point has its neighbour on the ring in the next quad.
#include "lib/grid.wgsl"

var<storage, read> offsets: array<vec4f>; // in cells, and the point's mass
var<storage, read> levelSet: array<f32>;

const HALVINGS = 22;

// Linear along each axis, in the function that starts at `first`.
fn sampleOf(first: u32, cell: vec3i, offset: vec3f) -> f32 {
  let strides = vec3i(1, grid.cells.x, grid.cells.x * grid.cells.y);
  let low = vec3u(foldIntoGrid(cell + vec3i(floor(offset))) * strides);
  let high = vec3u(foldIntoGrid(cell + vec3i(floor(offset)) + 1) * strides);
  let corners = first + vec4u(low.x + low.y, high.x + low.y, low.x + high.y, high.x + high.y);
  var square = fourLevels(corners + low.z);
  if (DIMENSIONS == 3) {
    square += fract(offset.z) * (fourLevels(corners + high.z) - square);
  }
  let row = square.xy + fract(offset.y) * (square.zw - square.xy);
  return row.x + fract(offset.x) * (row.y - row.x);
}

fn fourLevels(indices: vec4u) -> vec4f {
  return vec4f(levelSet[indices.x], levelSet[indices.y], levelSet[indices.z], levelSet[indices.w]);
}

fn quadOf(first: u32, cell: vec3i, quad: u32) -> vec4f {
  var values: vec4f;
  @unroll for (var k = 0; k < 4; k++) {
    values[k] = sampleOf(first, cell, offsets[4 * quad + k].xyz);
  }
  return values;
}

// Of each of its points, or of the arc that starts there. The last quad of a ring starts none.
fn massOf(quad: u32) -> f32 {
  return offsets[4 * quad].w;
}
