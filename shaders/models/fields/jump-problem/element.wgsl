// The linear elements. Each square is split into 2 triangles and each cube into 6 tetrahedra, along the main diagonal.
// A place in an element is given by its barycentric coordinates, and a vec4f has one lane for each corner.
#include "models/fields/jump-problem/lifting.wgsl"

struct Element {
  corners: mat4x3f, // These are in cells, from the node whose load is being assembled.
  levelSet: vec4f,
  basisGradients: mat4x3f,
}

// Both integrals are divided by the volume of the element.
struct Integrals {
  inside: vec4f, // This is the integral of each basis function over the part that is inside.
  onFront: vec4f, // This is the integral over the front of the jump in slope times each basis function.
}

const CORNERS = DIMENSIONS + 1;
const ELEMENTS_IN_CELL = select(2, 6, DIMENSIONS == 3);

// A triangle does not use the fourth lane.
fn isCorner() -> vec4f {
  return vec4f(1, 1, 1, f32(DIMENSIONS == 3));
}

fn slopeJumpAt(node: vec3i, element: Element, place: vec4f) -> f32 {
  return slopeJump(pointOf(node) + method.cellSize * (element.corners * place), 0);
}
