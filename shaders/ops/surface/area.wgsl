// The terms sum to a surface's area and to its number of triangles.
#include "ops/surface/cubes.wgsl"

fn term(cube: u32) -> vec4f {
  let row = caseOf(cube);
  var total = 0.0;
  for (var copy = 1u; copy <= cases[row]; copy++) {
    var corners: mat3x3f;
    for (var corner = 0u; corner < 3; corner++) {
      corners[corner] = grid.spacing * crossingOf(edgeOf(CubeTriangle(cube, cases[row + copy]), corner));
    }
    total += length(cross(corners[1] - corners[0], corners[2] - corners[0])) / 2;
  }
  return vec4f(total, f32(cases[row]), 0, 0);
}
