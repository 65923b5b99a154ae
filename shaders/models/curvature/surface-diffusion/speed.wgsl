// Finds the surface Laplacian of the energy times the curvature, at a node beside the front.
#include "models/curvature/surface-diffusion/status.wgsl"
#include "ops/level-set/levels.wgsl"

var<storage, read> curvatures: array<f32>;
var<storage, read> energies: array<f32>;

fn levelSetAt(cell: vec3i) -> f32 {
  return levelSet[indexOf(foldIntoGrid(cell))];
}

// The chemical potential is γ κ.
fn potentialAt(cell: vec3i) -> f32 {
  let index = indexOf(foldIntoGrid(cell));
  return energies[index] * curvatures[index];
}

fn unit(direction: vec3f) -> vec3f {
  return direction * inverseSqrt(dot(direction, direction) + 1e-8);
}

// The cell may lie beyond a wall, where the result is the mirror image.
fn surfaceGradientAt(cell: vec3i) -> vec3f {
  var levelSetGradient = vec3f(0);
  var potentialGradient = vec3f(0);
  @unroll for (var axis = 0; axis < DIMENSIONS; axis++) {
    let ahead = cell + unitStep(axis);
    let behind = cell - unitStep(axis);
    levelSetGradient[axis] = (levelSetAt(ahead) - levelSetAt(behind)) / (2 * grid.spacing[axis]);
    potentialGradient[axis] = (potentialAt(ahead) - potentialAt(behind)) / (2 * grid.spacing[axis]);
  }
  let normal = unit(levelSetGradient);
  return potentialGradient - normal * dot(normal, potentialGradient);
}

// The speed is the surface divergence of the surface gradient.
fn seedValue(cell: vec3i) -> f32 {
  let normal = unit(gradientAt(cell));
  var speed = 0.0;
  for (var axis = 0u; axis < DIMENSIONS; axis++) {
    let ahead = surfaceGradientAt(cell + unitStep(axis));
    let behind = surfaceGradientAt(cell - unitStep(axis));
    let change = (ahead - behind) / (2 * grid.spacing[axis]);
    speed += change[axis] - normal[axis] * dot(normal, change);
  }
  atomicMax(&status.maxSpeed, bitcast<u32>(abs(speed)));
  return speed;
}
