// The share of each element in which the level set is negative: exactly, on the triangles or tetrahedra that join its
// sides to its centre. That is continuous in the level set, so nothing pins the boundary.
#include "lib/simplices.wgsl"
#include "ops/elastic/elements.wgsl"

var<storage, read> levelSet: array<f32>;
var<storage, read> limits: array<vec2f>; // what is kept, and the room
var<storage, read_write> scores: array<f32>;
var<storage, read_write> fractions: array<f32>;
var<storage, read_write> moduli: array<f32>;
var<storage, read_write> relaxations: array<f32>;

// The levels round the face of an element that is across an axis.
fn faceOf(element: vec3i, axis: u32, side: i32) -> vec4f {
  let first = element + side * unitStep(axis);
  let along = unitStep((axis + 1) % 3);
  let across = unitStep((axis + 2) % 3);
  return vec4f(levelSet[indexOf(first)], levelSet[indexOf(first + along)], levelSet[indexOf(first + along + across)], levelSet[indexOf(first + across)]);
}

fn realiseElement(index: u32) {
  let element = elementAt(index);
  let centre = dot(faceOf(element, 2, 0) + faceOf(element, 2, DIMENSIONS - 2), vec4f(0.125));
  var total = select(shareOfSquare(faceOf(element, 2, 0)), 0, DIMENSIONS > 2);
  for (var face = 0u; face < 6 && DIMENSIONS > 2; face++) {
    let rim = faceOf(element, face / 2, i32(face % 2));
    @unroll for (var k = 0; k < 4; k++) {
      total += shareOfTetrahedron(vec4f(rim[k], rim[(k + 1) % 4], dot(rim, vec4f(0.25)), centre)) / 24;
    }
  }
  let limit = limits[index];
  fractions[index] = clamp(total, limit.x, limit.y);
  scores[index] = clamp(0.5 - centre / 4, limit.x, limit.y);
  moduli[index] = VOID + ERSATZ * limit.y + (1 - ERSATZ - VOID) * fractions[index];
  relaxations[index] = moduli[index];
}
