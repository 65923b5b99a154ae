// These functions give the fraction of a simplex in which a linear level set is negative, from its values at the corners.
// The values are first sorted into a <= b <= c <= d.

// Gives how far along an edge from a corner the level set is zero, as a fraction of the edge.
fn cut(corner: f32, other: f32) -> f32 {
  return abs(corner) / max(abs(corner - other), 1e-20);
}

fn fractionOfTriangle(p: f32, q: f32, r: f32) -> f32 {
  let a = min(p, min(q, r));
  let c = max(p, max(q, r));
  let b = max(min(p, q), min(max(p, q), r));
  let fraction = select(cut(a, b) * cut(a, c), 1 - cut(c, a) * cut(c, b), b < 0);
  return select(select(0, fraction, a < 0), 1, c < 0);
}

fn fractionOfTetrahedron(corners: vec4f) -> f32 {
  let lows = min(corners.xz, corners.yw);
  let highs = max(corners.xz, corners.yw);
  let middles = vec2f(max(lows.x, lows.y), min(highs.x, highs.y));
  let a = min(lows.x, lows.y);
  let b = min(middles.x, middles.y);
  let c = max(middles.x, middles.y);
  let d = max(highs.x, highs.y);
  let wedge = cut(a, c) * cut(a, d) + cut(a, c) * cut(b, d) * (1 - cut(a, d)) + cut(b, c) * cut(b, d) * (1 - cut(a, c));
  let fraction = select(select(cut(a, b) * cut(a, c) * cut(a, d), wedge, b < 0), 1 - cut(d, a) * cut(d, b) * cut(d, c), c < 0);
  return select(select(0, fraction, a < 0), 1, d < 0);
}

// A square is cut into the four triangles that join its sides to its centre. `rim` has the corners in order round it.
fn fractionOfSquare(rim: vec4f) -> f32 {
  var total = 0.0;
  @unroll for (var k = 0; k < 4; k++) {
    total += fractionOfTriangle(rim[k], rim[(k + 1) % 4], dot(rim, vec4f(0.25)));
  }
  return total / 4;
}
