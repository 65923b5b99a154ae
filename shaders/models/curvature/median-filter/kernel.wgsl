// Samples a function at the points of the convolution kernel. A quad is four points of equal mass, which share a vec4f.
// In 2D they are a quarter turn apart, and each has its neighbour on the ring in the same lane of the next quad. With
// ARCS the function is linear between such neighbours, and each ring ends with one more quad, which closes its arcs.
#include "lib/grid.wgsl"

struct KernelPoint {
  offset: vec3f, // This is in cells from the kernel's centre.
  mass: f32,
}

var<storage, read> points: array<KernelPoint>;
var<storage, read> levelSet: array<f32>;

// Bisection takes this many rounds, which resolves a bracket nearly to the last bit of an f32.
const HALVINGS = 22;

// Interpolates multilinearly in the function that starts at the index `first`.
fn sampleOf(first: u32, cell: vec3i, offset: vec3f) -> f32 {
  let strides = vec3i(1, grid.cells.x, grid.cells.x * grid.cells.y);
  let low = vec3u(foldIntoGrid(cell + vec3i(floor(offset))) * strides);
  let high = vec3u(foldIntoGrid(cell + vec3i(floor(offset)) + 1) * strides);
  let corners = first + vec4u(low.x + low.y, high.x + low.y, low.x + high.y, high.x + high.y);
  var square = fourValues(corners + low.z);
  if (DIMENSIONS == 3) {
    square += fract(offset.z) * (fourValues(corners + high.z) - square);
  }
  let row = square.xy + fract(offset.y) * (square.zw - square.xy);
  return row.x + fract(offset.x) * (row.y - row.x);
}

fn fourValues(indices: vec4u) -> vec4f {
  return vec4f(levelSet[indices.x], levelSet[indices.y], levelSet[indices.z], levelSet[indices.w]);
}

fn quadOf(first: u32, cell: vec3i, quad: u32) -> vec4f {
  var values: vec4f;
  @unroll for (var k = 0; k < 4; k++) {
    values[k] = sampleOf(first, cell, points[4 * quad + k].offset);
  }
  return values;
}

// Gives the mass of each point of a quad, or of the arc that starts there. The last quad of a ring starts none.
fn massOf(quad: u32) -> f32 {
  return points[4 * quad].mass;
}
