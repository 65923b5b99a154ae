// Computes the strain ε and the stress σ in an element, for a Young's modulus of 1. In 2D the state is plane stress.
#include "ops/elastic/elements.wgsl"

struct Material {
  lambda: f32,
  mu: f32,
}

struct GaussPoint {
  gradients: array<vec3f, CORNERS>, // These are the gradients of the corners' shape functions.
  volume: f32, // This is the quadrature weight times the Jacobian determinant.
}

var<uniform> material: Material;
var<storage, read> displacements: array<Row>;

const IDENTITY = mat3x3f(1, 0, 0, 0, 1, 0, 0, 0, 1);

fn gaussPoint(shape: Corners, number: u32) -> GaussPoint {
  return pointAt(shape, 0.5 + (vec3f(cornerOffset(number)) - 0.5) / sqrt(3));
}

// Evaluates the shape functions' gradients at a place in the unit square or cube, which is mapped to the element.
fn pointAt(shape: Corners, place: vec3f) -> GaussPoint {
  var point: GaussPoint;
  var jacobian = mat3x3f(vec3f(0), vec3f(0), vec3f(0, 0, f32(DIMENSIONS < 3)));
  @unroll for (var corner = 0; corner < CORNERS; corner++) {
    let factors = select(vec3f(1), select(1 - place, place, cornerOffset(corner) > vec3i(0)), isAxis());
    let referenceGradient = select(vec3f(0), vec3f(2 * cornerOffset(corner) - 1) * factors.yzx * factors.zxy, isAxis());
    jacobian += outer(toSpace(shape[corner]), referenceGradient);
    point.gradients[corner] = referenceGradient;
  }
  let cofactors = mat3x3f(
    cross(jacobian[1], jacobian[2]),
    cross(jacobian[2], jacobian[0]),
    cross(jacobian[0], jacobian[1]),
  );
  let determinant = dot(jacobian[0], cofactors[0]);
  @unroll for (var corner = 0; corner < CORNERS; corner++) {
    point.gradients[corner] = cofactors * point.gradients[corner] / determinant;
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
  var cornerDisplacements: Corners;
  @unroll for (var corner = 0; corner < CORNERS; corner++) {
    cornerDisplacements[corner] = displacements[nodeIndex(element + cornerOffset(corner))];
  }
  return withoutRigidMotion(shape, cornerDisplacements);
}

// Gives the displacement gradient.
fn gradientAt(point: GaussPoint, cornerDisplacements: Corners) -> mat3x3f {
  var gradient = mat3x3f();
  @unroll for (var corner = 1; corner < CORNERS; corner++) {
    gradient += outer(toSpace(cornerDisplacements[corner] - cornerDisplacements[0]), point.gradients[corner]);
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

// Hooke's law is σ = 2 μ ε + λ tr(ε) I. In 2D the components across the plane are left out of both tensors.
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
