// This kernel writes the corners of the listed triangles. Corners that fall together have the same number.
#include "ops/surface/cubes.wgsl"

struct Corner {
  position: vec3f,
  number: u32,
}

var<storage, read_write> corners: array<Corner>;

fn placeTriangle(item: u32) {
  let triangle = listedTriangle(item);
  for (var corner = 0u; corner < 3; corner++) {
    let edge = edgeOf(triangle, corner);
    corners[3 * item + corner] = Corner(crossingOf(edge), numberOf(edge));
  }
}
