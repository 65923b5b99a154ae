// The share of each element in which the level set is negative: exactly, on the triangles or tetrahedra that join its
// sides to its centre. That is continuous in the level set, so nothing pins the boundary.
#include "ops/elastic/elements.wgsl"

var<storage, read> levels: array<f32>;
var<storage, read> limits: array<vec2f>; // what is kept, and the room
var<storage, read_write> scores: array<f32>;
var<storage, read_write> shares: array<f32>;
var<storage, read_write> moduli: array<f32>;
var<storage, read_write> relaxations: array<f32>;

// The share of the edge from a corner at which the level is zero.
fn cut(corner: f32, other: f32) -> f32 {
  return abs(corner) / max(abs(corner - other), 1e-20);
}

fn shareOfTriangle(p: f32, q: f32, r: f32) -> f32 {
  let a = min(p, min(q, r));
  let c = max(p, max(q, r));
  let b = max(min(p, q), min(max(p, q), r));
  let share = select(cut(a, b) * cut(a, c), 1 - cut(c, a) * cut(c, b), b < 0);
  return select(select(0, share, a < 0), 1, c < 0);
}

fn shareOfTetrahedron(corners: vec4f) -> f32 {
  let lows = min(corners.xz, corners.yw);
  let highs = max(corners.xz, corners.yw);
  let middles = vec2f(max(lows.x, lows.y), min(highs.x, highs.y));
  let a = min(lows.x, lows.y);
  let b = min(middles.x, middles.y);
  let c = max(middles.x, middles.y);
  let d = max(highs.x, highs.y);
  let wedge = cut(a, c) * cut(a, d) + cut(a, c) * cut(b, d) * (1 - cut(a, d)) + cut(b, c) * cut(b, d) * (1 - cut(a, c));
  let share = select(select(cut(a, b) * cut(a, c) * cut(a, d), wedge, b < 0), 1 - cut(d, a) * cut(d, b) * cut(d, c), c < 0);
  return select(select(0, share, a < 0), 1, d < 0);
}

// The levels round the face of an element that is across an axis.
fn faceOf(element: vec3i, axis: u32, side: i32) -> vec4f {
  let first = element + side * unitStep(axis);
  let along = unitStep((axis + 1) % 3);
  let across = unitStep((axis + 2) % 3);
  return vec4f(levels[indexOf(first)], levels[indexOf(first + along)], levels[indexOf(first + along + across)], levels[indexOf(first + across)]);
}

fn realiseElement(index: u32) {
  let element = elementAt(index);
  let centre = dot(faceOf(element, 2, 0) + faceOf(element, 2, DIMENSIONS - 2), vec4f(0.125));
  var total = 0.0;
  for (var face = select(5u, 0u, DIMENSIONS > 2); face < 6; face++) {
    let rim = faceOf(element, face / 2, i32(face % 2) * (DIMENSIONS - 2));
    let middle = dot(rim, vec4f(0.25));
    @unroll for (var k = 0; k < 4; k++) {
      if (DIMENSIONS > 2) {
        total += shareOfTetrahedron(vec4f(rim[k], rim[(k + 1) % 4], middle, centre)) / 24;
      } else {
        total += shareOfTriangle(rim[k], rim[(k + 1) % 4], middle) / 4;
      }
    }
  }
  let limit = limits[index];
  shares[index] = clamp(total, limit.x, limit.y);
  scores[index] = clamp(0.5 - centre / 4, limit.x, limit.y);
  moduli[index] = VOID + ERSATZ * limit.y + (1 - ERSATZ - VOID) * shares[index];
  relaxations[index] = moduli[index];
}
