// Integrates exactly, by cutting an element where its level set, taken as linear, is zero.
#include "models/fields/jump-problem/element.wgsl"

// Column k has the barycentric coordinates of corner k.
const CORNER_PLACES = mat4x4f(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1);
// This is the first point of the two-point Gauss rule from 0 to 1.
const GAUSS_POINT = 0.21132487;

// Gives the barycentric coordinates of the point at which the front crosses the edge between two corners.
fn crossingOn(element: Element, start: i32, end: i32) -> vec4f {
  let fraction = element.levelSet[start] / (element.levelSet[start] - element.levelSet[end]);
  return mix(CORNER_PLACES[start], CORNER_PLACES[end], fraction);
}

// Integrates the basis functions over a simplex within the element. A triangle has the fourth corner (0, 0, 0, 1).
fn integralOverSimplex(simplex: mat4x4f) -> vec4f {
  return abs(determinant(simplex)) * (simplex * isCorner()) / CORNERS;
}

// Integrates over a piece of the front: a triangle by the middles of its sides, or a segment by two Gauss points.
fn integralOverFront(node: vec3i, element: Element, piece: mat3x4f) -> vec4f {
  let sides = mat2x3f(element.corners * (piece[1] - piece[0]), element.corners * (piece[2] - piece[0]));
  let size = select(length(sides[0]), length(cross(sides[0], sides[1])) / 2, DIMENSIONS == 3);
  var sum = vec4f(0);
  for (var point = 0; point < DIMENSIONS; point++) {
    let place = mix(piece[point], piece[(point + 1) % DIMENSIONS], select(GAUSS_POINT, 0.5, DIMENSIONS == 3));
    sum += slopeJumpAt(node, element, place) * place;
  }
  return sum * size * ELEMENTS_IN_CELL / (DIMENSIONS * grid.spacing.x * grid.spacing.y * grid.spacing.z);
}

// The front cuts one corner from the rest, or else two from two. The minority is the side with the fewer corners.
fn cutIntegrals(node: vec3i, element: Element) -> Integrals {
  let insideCount = i32(dot(vec4f(element.levelSet < vec4f(0)), isCorner()));
  if (insideCount % CORNERS == 0) {
    return Integrals(f32(insideCount > 0) * isCorner() / CORNERS, vec4f(0));
  }

  // The corners are sorted into a, b, c, d, with the minority first. The front crosses the edge from a to c at ac.
  let minorityIsInside = 2 * insideCount <= CORNERS;
  var order = vec4i(0, 1, 2, 3);
  var minorityCount = 0;
  var lastFreeSlot = CORNERS - 1;
  for (var corner = 0; corner < CORNERS; corner++) {
    let isInMinority = (element.levelSet[corner] < 0) == minorityIsInside;
    order[select(lastFreeSlot, minorityCount, isInMinority)] = corner;
    minorityCount += i32(isInMinority);
    lastFreeSlot -= i32(!isInMinority);
  }
  let a = order[0];
  let b = order[1];
  let c = order[2];
  let d = order[3];
  let ac = crossingOn(element, a, c);
  let ad = select(CORNER_PLACES[3], crossingOn(element, a, d), DIMENSIONS == 3);

  var overMinority = vec4f(0);
  var frontPieces = array<mat3x4f, 2>();
  if (minorityCount == 1) {
    let ab = crossingOn(element, a, b);
    frontPieces[0] = mat3x4f(ab, ac, ad);
    overMinority = integralOverSimplex(mat4x4f(CORNER_PLACES[a], ab, ac, ad));
  } else {
    // The front is a quadrilateral of two triangles, and the minority is a wedge of three tetrahedra.
    let bc = crossingOn(element, b, c);
    let bd = crossingOn(element, b, d);
    frontPieces = array(mat3x4f(ac, ad, bc), mat3x4f(ad, bc, bd));
    overMinority = integralOverSimplex(mat4x4f(CORNER_PLACES[a], CORNER_PLACES[b], ac, ad));
    overMinority += integralOverSimplex(mat4x4f(CORNER_PLACES[b], ac, ad, bc));
    overMinority += integralOverSimplex(mat4x4f(CORNER_PLACES[b], ad, bc, bd));
  }
  var onFront = vec4f(0);
  for (var piece = 0; piece < minorityCount; piece++) {
    onFront += integralOverFront(node, element, frontPieces[piece]);
  }
  return Integrals(select(isCorner() / CORNERS - overMinority, overMinority, minorityIsInside), onFront);
}
