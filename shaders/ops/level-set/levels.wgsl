// Takes central differences of a level set φ, which is measured in cells and is negative inside.
#include "lib/grid.wgsl"

var<storage, read> levelSet: array<f32>;

struct SecondDerivatives {
  laplacian: f32,
  alongNormal: f32,
}

// Gives φ in the two neighbours along an axis, the one behind first.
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

// Where φ is too flatness to have a normal, the derivative along it is the mean over all directions.
fn secondDerivativesAt(cell: vec3i) -> SecondDerivatives {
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
  const flatness = 1e-6;
  alongNormal = (alongNormal + flatness * laplacian / DIMENSIONS) / (dot(gradient, gradient) + flatness);
  return SecondDerivatives(laplacian, alongNormal);
}

// Gives κ |∇φ|, where κ is the sum of the principal curvatures.
fn bendingAt(cell: vec3i) -> f32 {
  let second = secondDerivativesAt(cell);
  return second.laplacian - second.alongNormal;
}

// Gives κ, which is positive on a convex region. It is clamped, since the grid cannot resolve more than 1 per cell.
fn curvatureAt(cell: vec3i) -> f32 {
  return clamp(bendingAt(cell) / max(length(gradientAt(cell)), 1e-3), -1, 1);
}
