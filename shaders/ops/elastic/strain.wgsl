// Strain and stress at the Gauss points of an element, for a modulus of 1. In 2D it is plane stress.
#include "ops/elastic/elements.wgsl"

struct Material {
  lambda: f32,
  mu: f32,
}

struct GaussPoint {
  gradients: array<vec3f, CORNERS>, // of the corners' shape functions
  volume: f32,
}

var<uniform> material: Material;
var<storage, read> displacements: array<Row>;

const IDENTITY = mat3x3f(1, 0, 0, 0, 1, 0, 0, 0, 1);

fn gaussPoint(shape: Corners, number: u32) -> GaussPoint {
  return pointAt(shape, 0.5 + (vec3f(cornerOffset(number)) - 0.5) / sqrt(3));
}

fn pointAt(shape: Corners, place: vec3f) -> GaussPoint {
  var point: GaussPoint;
  var jacobian = mat3x3f(vec3f(0), vec3f(0), vec3f(0, 0, f32(DIMENSIONS < 3)));
  @unroll for (var corner = 0; corner < CORNERS; corner++) {
    let weights = select(vec3f(1), select(1 - place, place, cornerOffset(corner) > vec3i(0)), isAxis());
    let slopes = select(vec3f(0), vec3f(2 * cornerOffset(corner) - 1) * weights.yzx * weights.zxy, isAxis());
    jacobian += outer(toSpace(shape[corner]), slopes);
    point.gradients[corner] = slopes;
  }
  var inverse = mat3x3f(cross(jacobian[1], jacobian[2]), cross(jacobian[2], jacobian[0]), cross(jacobian[0], jacobian[1]));
  let determinant = dot(jacobian[0], inverse[0]);
  @unroll for (var corner = 0; corner < CORNERS; corner++) {
    point.gradients[corner] = inverse * point.gradients[corner] / determinant;
  }
  point.volume = abs(determinant) / CORNERS;
  return point;
}

fn outer(a: vec3f, b: vec3f) -> mat3x3f {
  return mat3x3f(a * b.x, a * b.y, a * b.z);
}

fn traceOf(tensor: mat3x3f) -> f32 {
  return tensor[0].x + tensor[1].y + tensor[2].z;
}

fn contract(a: mat3x3f, b: mat3x3f) -> f32 {
  return dot(a[0], b[0]) + dot(a[1], b[1]) + dot(a[2], b[2]);
}

fn deformationOf(element: vec3i, shape: Corners) -> Corners {
  var moves: Corners;
  @unroll for (var corner = 0; corner < CORNERS; corner++) {
    moves[corner] = displacements[nodeIndex(element + cornerOffset(corner))];
  }
  return withoutRigidMotion(shape, moves);
}

fn gradientAt(point: GaussPoint, moves: Corners) -> mat3x3f {
  var gradient = mat3x3f();
  @unroll for (var corner = 1; corner < CORNERS; corner++) {
    gradient += outer(toSpace(moves[corner] - moves[0]), point.gradients[corner]);
  }
  return gradient;
}

fn strainAt(point: GaussPoint, deformation: Corners) -> mat3x3f {
  let gradient = gradientAt(point, deformation);
  return (gradient + transpose(gradient)) * 0.5;
}

fn centreStressOf(element: vec3i) -> mat3x3f {
  let shape = shapeOf(element);
  return stressOf(strainAt(pointAt(shape, vec3f(0.5)), deformationOf(element, shape)));
}

// In 2D the parts across the plane are left out of both.
fn stressOf(strain: mat3x3f) -> mat3x3f {
  let across = select(strain[2].z, 0, DIMENSIONS < 3);
  var stress = 2 * material.mu * strain + material.lambda * (strain[0].x + strain[1].y + across) * IDENTITY;
  stress[2].z *= f32(DIMENSIONS > 2);
  return stress;
}

fn deviatorOf(stress: mat3x3f) -> mat3x3f {
  return stress - traceOf(stress) / 3 * IDENTITY;
}

fn vonMisesSquared(stress: mat3x3f) -> f32 {
  return 1.5 * contract(deviatorOf(stress), deviatorOf(stress));
}
