// A level set, in cells and negative inside, and its central differences.
#include "lib/grid.wgsl"

var<storage, read> levelSet: array<f32>;

fn levelsBeside(cell: vec3i, axis: u32) -> vec2f {
  return vec2f(levelSet[indexBeside(cell, axis, -1)], levelSet[indexBeside(cell, axis, 1)]);
}

fn gradientAt(cell: vec3i) -> vec3f {
  var gradient = vec3f(0);
  @unroll for (var axis = 0; axis < DIMENSIONS; axis++) {
    gradient[axis] = dot(levelsBeside(cell, axis), vec2f(-0.5, 0.5)) / grid.spacing[axis];
  }
  return gradient;
}

fn mixedDerivative(cell: vec3i, axis: u32, other: u32) -> f32 {
  let ahead = levelsBeside(foldIntoGrid(cell + unitStep(other)), axis);
  let behind = levelsBeside(foldIntoGrid(cell - unitStep(other)), axis);
  return dot(ahead - behind, vec2f(-0.25, 0.25)) / (grid.spacing[axis] * grid.spacing[other]);
}

// The Laplacian, and the second derivative along the normal. Where there is no normal, all directions count alike.
fn secondDerivativesAt(cell: vec3i) -> vec2f {
  let gradient = gradientAt(cell);
  let here = levelSet[indexOf(cell)];
  var laplacian = 0.0;
  var alongNormal = 0.0;
  @unroll for (var axis = 0; axis < DIMENSIONS; axis++) {
    let second = dot(levelsBeside(cell, axis) - here, vec2f(1)) / (grid.spacing[axis] * grid.spacing[axis]);
    laplacian += second;
    alongNormal += second * gradient[axis] * gradient[axis];
    @unroll for (var other = 1; other < DIMENSIONS; other++) {
      if (other > axis) {
        alongNormal += 2 * mixedDerivative(cell, axis, other) * gradient[axis] * gradient[other];
      }
    }
  }
  const flat = 1e-6;
  return vec2f(laplacian, (alongNormal + flat * laplacian / DIMENSIONS) / (dot(gradient, gradient) + flat));
}

// The sum of the principal curvatures, times |gradient|.
fn bendingAt(cell: vec3i) -> f32 {
  return dot(secondDerivativesAt(cell), vec2f(1, -1));
}

// Positive on a convex region. The grid can show none above 1 per cell.
fn curvatureAt(cell: vec3i) -> f32 {
  return clamp(bendingAt(cell) / max(length(gradientAt(cell)), 1e-3), -1, 1);
}
