// The curvature of the front, as seen from a node beside it.
#include "models/curvature/surface-diffusion/status.wgsl"
#include "ops/level-set/levels.wgsl"

fn levelAt(cell: vec3i) -> f32 {
  return levelSet[indexOf(foldIntoGrid(cell))];
}

// A second difference along a line, to fourth order. Errors of second order would pin the front to the grid.
fn bendAlong(cell: vec3i, step: vec3i, level: f32) -> vec2f {
  let near = vec2f(levelAt(cell + step), levelAt(cell - step)) - level;
  let far = vec2f(levelAt(cell + 2 * step), levelAt(cell - 2 * step)) - level;
  return vec2f(8 * (near.x - near.y) - (far.x - far.y), 16 * (near.x + near.y) - (far.x + far.y)) / 12;
}

// That of the level line through the node is carried to the front, a distance d away. Left where it is, its error
// would alternate from node to node, and two more derivatives would blow that up.
fn seedValue(cell: vec3i) -> f32 {
  let level = levelSet[indexOf(cell)];
  var gradient = vec3f(0);
  var hessian: mat3x3f;
  @unroll for (var axis = 0; axis < DIMENSIONS; axis++) {
    let along = bendAlong(cell, unitStep(axis), level) / grid.spacing[axis];
    gradient[axis] = along.x;
    hessian[axis][axis] = along.y / grid.spacing[axis];
    if (DIMENSIONS == 3 || axis == 0) {
      const next = (axis + 1) % 3;
      let rising = bendAlong(cell, unitStep(axis) + unitStep(next), level);
      let falling = bendAlong(cell, unitStep(axis) - unitStep(next), level);
      let twist = rising - falling;
      hessian[axis][next] = twist.y / (4 * grid.spacing[axis] * grid.spacing[next]);
      hessian[next][axis] = hessian[axis][next];
    }
  }
  let slope = max(length(gradient), 1e-3);
  let normal = gradient / slope;
  let adjugate = mat3x3f(cross(hessian[1], hessian[2]), cross(hessian[2], hessian[0]), cross(hessian[0], hessian[1]));
  let mean = (hessian[0].x + hessian[1].y + hessian[2].z - dot(normal, hessian * normal)) / slope;
  let gauss = dot(normal, adjugate * normal) / (slope * slope);
  let d = level / slope;
  let curvature = clamp((mean - 2 * d * gauss) / max(0.3, 1 - d * mean + d * d * gauss), -1, 1);
  atomicMax(&status.sharpest, bitcast<u32>(abs(curvature)));
  return curvature;
}
