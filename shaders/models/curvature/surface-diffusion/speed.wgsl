// The surface Laplacian of the energy times the curvature, at a node beside the front.
#include "models/curvature/surface-diffusion/status.wgsl"
#include "ops/level-set/levels.wgsl"

var<storage, read> curvatures: array<f32>;
var<storage, read> energies: array<f32>;

// The level, and the energy times the curvature.
fn valuesAt(cell: vec3i) -> vec2f {
  let index = indexOf(foldIntoGrid(cell));
  return vec2f(levelSet[index], energies[index] * curvatures[index]);
}

fn unit(direction: vec3f) -> vec3f {
  return direction * inverseSqrt(dot(direction, direction) + 1e-8);
}

// The cell may lie beyond a wall, where the result is the mirror image.
fn surfaceGradientAt(cell: vec3i) -> vec3f {
  var slopes: mat2x3f;
  @unroll for (var axis = 0; axis < DIMENSIONS; axis++) {
    let rise = (valuesAt(cell + unitStep(axis)) - valuesAt(cell - unitStep(axis))) / (2 * grid.spacing[axis]);
    slopes[0][axis] = rise.x;
    slopes[1][axis] = rise.y;
  }
  let normal = unit(slopes[0]);
  return slopes[1] - normal * dot(normal, slopes[1]);
}

fn seedValue(cell: vec3i) -> f32 {
  let normal = unit(gradientAt(cell));
  var speed = 0.0;
  for (var axis = 0u; axis < DIMENSIONS; axis++) {
    let ahead = surfaceGradientAt(cell + unitStep(axis));
    let behind = surfaceGradientAt(cell - unitStep(axis));
    let change = (ahead - behind) / (2 * grid.spacing[axis]);
    speed += change[axis] - normal[axis] * dot(normal, change);
  }
  atomicMax(&status.fastest, bitcast<u32>(abs(speed)));
  return speed;
}
