// Finds the curvature of the front, as seen from a node beside it.
#include "models/curvature/surface-diffusion/status.wgsl"
#include "ops/level-set/levels.wgsl"

fn valueAt(cell: vec3i) -> f32 {
  return levelSet[indexOf(foldIntoGrid(cell))];
}

struct Derivatives {
  first: f32,
  second: f32,
}

// Differentiates along a line, to fourth order. Errors of second order would pin the front to the grid.
fn derivativesAlong(cell: vec3i, step: vec3i, value: f32) -> Derivatives {
  let near = vec2f(valueAt(cell + step), valueAt(cell - step)) - value;
  let far = vec2f(valueAt(cell + 2 * step), valueAt(cell - 2 * step)) - value;
  let first = 8 * (near.x - near.y) - (far.x - far.y);
  let second = 16 * (near.x + near.y) - (far.x + far.y);
  return Derivatives(first / 12, second / 12);
}

// The curvature of the level line through the node is carried to the front, a distance d away. Left where it is, its
// error would alternate from node to node, and two more derivatives would blow that up. With H the sum of the principal
// curvatures and K their product, the front has the curvature (H - 2 d K) / (1 - d H + d² K). The denominator vanishes at
// a centre of curvature, so it is bounded below, and the result is clamped to what the grid can resolve.
fn seedValue(cell: vec3i) -> f32 {
  let value = levelSet[indexOf(cell)];
  var gradient = vec3f(0);
  var hessian: mat3x3f;
  @unroll for (var axis = 0; axis < DIMENSIONS; axis++) {
    let along = derivativesAlong(cell, unitStep(axis), value);
    gradient[axis] = along.first / grid.spacing[axis];
    hessian[axis][axis] = along.second / grid.spacing[axis] / grid.spacing[axis];
    if (DIMENSIONS == 3 || axis == 0) {
      const next = (axis + 1) % 3;
      let rising = derivativesAlong(cell, unitStep(axis) + unitStep(next), value);
      let falling = derivativesAlong(cell, unitStep(axis) - unitStep(next), value);
      hessian[axis][next] = (rising.second - falling.second) / (4 * grid.spacing[axis] * grid.spacing[next]);
      hessian[next][axis] = hessian[axis][next];
    }
  }
  let slope = max(length(gradient), 1e-3);
  let normal = gradient / slope;
  let adjugate = mat3x3f(cross(hessian[1], hessian[2]), cross(hessian[2], hessian[0]), cross(hessian[0], hessian[1]));
  let curvatureSum = (hessian[0].x + hessian[1].y + hessian[2].z - dot(normal, hessian * normal)) / slope;
  let gaussianCurvature = dot(normal, adjugate * normal) / (slope * slope);
  let d = value / slope;
  let denominator = max(0.3, 1 - d * curvatureSum + d * d * gaussianCurvature);
  let curvature = clamp((curvatureSum - 2 * d * gaussianCurvature) / denominator, -1, 1);
  atomicMax(&status.maxCurvature, bitcast<u32>(abs(curvature)));
  return curvature;
}
