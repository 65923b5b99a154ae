// The elements are quadrilaterals of DEGREE 1 or 2 in rows and columns, with straight sides and corners anywhere.
// Lengths and the level set are in units of the longest side of an undistorted element.

struct Mesh {
  elements: vec2i,
  sides: vec2f,
}

var<uniform> mesh: Mesh;
var<storage, read> corners: array<vec2f>; // how far each is from its undistorted place

// An element has SIDE nodes along a side, and NODES in all. NODE_COUNT is the same number as NODES, but comes from
// mesh.ts, because the bound of an unrolled loop must.
const SIDE = DEGREE + 1;
const NODES = SIDE * SIDE;

// These are an element's shape functions, at one point of the unit square.
struct Shapes {
  values: array<f32, NODES>,
  gradients: array<vec2f, NODES>,
  jacobian: f32, // the determinant of the element's map
}

// This is a function at one point.
struct Sample {
  gradient: vec2f,
  value: f32,
}

// These are the Lagrange polynomials of one variable, at one point.
struct Lagrange {
  values: vec3f,
  slopes: vec3f,
}

fn elementAt(index: u32) -> vec2i {
  return vec2i(i32(index) % mesh.elements.x, i32(index) / mesh.elements.x);
}

fn indexOfElement(element: vec2i) -> u32 {
  return u32(element.y * mesh.elements.x + element.x);
}

fn isElement(element: vec2i) -> bool {
  return all(vec2u(element) < vec2u(mesh.elements));
}

fn nodeAt(index: u32) -> vec2i {
  let across = DEGREE * mesh.elements.x + 1;
  return vec2i(i32(index) % across, i32(index) / across);
}

fn indexOfNode(node: vec2i) -> u32 {
  return u32(node.y * (DEGREE * mesh.elements.x + 1) + node.x);
}

fn nodeOf(element: vec2i, local: i32) -> u32 {
  return indexOfNode(DEGREE * element + vec2i(local % SIDE, local / SIDE));
}

// The map from the unit square is m[0] + s m[1] + t m[2] + s t m[3], from the element's undistorted lowest corner.
fn mapOf(element: vec2i) -> mat4x2f {
  let low = element.y * (mesh.elements.x + 1) + element.x;
  let high = low + mesh.elements.x + 1;
  let along = corners[low + 1] - corners[low];
  let up = corners[high] - corners[low];
  let twist = corners[high + 1] - corners[high] - along;
  return mat4x2f(corners[low], along + vec2f(mesh.sides.x, 0), up + vec2f(0, mesh.sides.y), twist);
}

fn pointIn(map: mat4x2f, local: vec2f) -> vec2f {
  return map * vec4f(1, local, local.x * local.y);
}

fn jacobianAt(map: mat4x2f, local: vec2f) -> mat2x2f {
  return mat2x2f(map[1] + local.y * map[3], map[2] + local.x * map[3]);
}

fn inverseOf(m: mat2x2f) -> mat2x2f {
  return mat2x2f(m[1].y, -m[0].y, -m[1].x, m[0].x) * (1 / determinant(m));
}

fn pointOfNode(node: vec2i) -> vec2f {
  let element = min(node / DEGREE, mesh.elements - 1);
  return mesh.sides * vec2f(element) + pointIn(mapOf(element), vec2f(node - DEGREE * element) / DEGREE);
}

fn lagrange(t: f32) -> Lagrange {
  if (DEGREE == 1) {
    return Lagrange(vec3f(1 - t, t, 0), vec3f(-1, 1, 0));
  }
  let values = vec3f((1 - t) * (1 - 2 * t), 4 * t * (1 - t), t * (2 * t - 1));
  return Lagrange(values, vec3f(4 * t - 3, 4 - 8 * t, 4 * t - 1));
}

fn shapesAt(map: mat4x2f, local: vec2f) -> Shapes {
  let across = lagrange(local.x);
  let up = lagrange(local.y);
  let jacobian = jacobianAt(map, local);
  let inverse = inverseOf(jacobian);
  var shapes: Shapes;
  @unroll for (var k = 0; k < NODE_COUNT; k++) {
    const i = k % SIDE;
    const j = k / SIDE;
    shapes.values[k] = across.values[i] * up.values[j];
    shapes.gradients[k] = vec2f(across.slopes[i] * up.values[j], across.values[i] * up.slopes[j]) * inverse;
  }
  shapes.jacobian = determinant(jacobian);
  return shapes;
}

fn interpolate(shapes: Shapes, nodal: array<f32, NODES>) -> Sample {
  var sum = Sample(vec2f(0), 0);
  @unroll for (var k = 0; k < NODE_COUNT; k++) {
    sum.gradient += nodal[k] * shapes.gradients[k];
    sum.value += nodal[k] * shapes.values[k];
  }
  return sum;
}
