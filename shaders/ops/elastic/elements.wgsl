// Indexes a structured mesh of Q4 or H8 elements, whose nodes are the cells of `grid`. Bit k of a corner's number is its
// offset along axis k. Unless the mesh is MAPPED, every element is a box with the SIDES.
#include "lib/grid.wgsl"

alias Corners = array<Row, CORNERS>;

var<storage, read> nodePoints: array<Row>; // Only a MAPPED mesh has these positions.

fn elementsAlong() -> vec3i {
  return max(grid.cells - 1, vec3i(1));
}

fn isElement(element: vec3i) -> bool {
  return all(vec3u(element) < vec3u(elementsAlong()));
}

// An element beyond the mesh gets the index of the nearest one.
fn elementIndex(element: vec3i) -> u32 {
  let nearest = clamp(element, vec3i(0), elementsAlong() - 1);
  return u32((nearest.z * elementsAlong().y + nearest.y) * elementsAlong().x + nearest.x);
}

fn elementAt(index: u32) -> vec3i {
  let row = i32(index) / elementsAlong().x;
  let layer = select(0, row / elementsAlong().y, DIMENSIONS > 2);
  return vec3i(i32(index) - row * elementsAlong().x, row - layer * elementsAlong().y, layer);
}

fn cornerOffset(corner: u32) -> vec3i {
  return vec3i((vec3u(corner) >> vec3u(0, 1, 2)) & vec3u(1));
}

fn cornerNumber(offset: vec3i) -> u32 {
  return u32(offset.x + 2 * offset.y + 4 * offset.z);
}

// A node beyond the mesh gets the index of the nearest one.
fn nodeIndex(node: vec3i) -> u32 {
  return indexOf(clamp(node, vec3i(0), grid.cells - 1));
}

// Gives the positions of an element's corners, relative to the first.
fn shapeOf(element: vec3i) -> Corners {
  var shape: Corners;
  @unroll for (var corner = 1; corner < CORNERS; corner++) {
    shape[corner] = toRow(vec3f(SIDES[0], SIDES[1], SIDES[2]) * vec3f(cornerOffset(corner)));
    if (MAPPED) {
      shape[corner] = nodePoints[nodeIndex(element + cornerOffset(corner))] - nodePoints[nodeIndex(element)];
    }
  }
  return shape;
}

// Gives the displacement ω × r that the small rotation ω causes at the offset r.
fn displacementByRotation(rotation: vec3f, offset: vec3f) -> Row {
  if (DIMENSIONS == 2) {
    return toRow(rotation.z * vec3f(-offset.y, offset.x, 0));
  }
  return toRow(cross(rotation, offset));
}

// Takes the first corner's displacement and the element's rotation out of the displacements of its corners, which
// changes no strain. A stiffness matrix that is rounded to f32 no longer ignores rigid motion, and with that left in, a
// slender beam converges to a compliance that is wrong by a factor.
fn withoutRigidMotion(shape: Corners, cornerDisplacements: Corners) -> Corners {
  var rotation = vec3f(0);
  @unroll for (var axis = 0; axis < DIMENSIONS; axis++) {
    let side = toSpace(shape[1 << axis]);
    var lever = f32(0.5 / SIDES[axis]) * vec3f(cornerOffset(1 << axis));
    if (MAPPED) {
      lever = side / (2 * dot(side, side));
    }
    rotation += cross(lever, toSpace(cornerDisplacements[1 << axis] - cornerDisplacements[0]));
  }
  var deformation: Corners;
  @unroll for (var corner = 1; corner < CORNERS; corner++) {
    deformation[corner] = (cornerDisplacements[corner] - cornerDisplacements[0]) - displacementByRotation(rotation, toSpace(shape[corner]));
  }
  return deformation;
}
