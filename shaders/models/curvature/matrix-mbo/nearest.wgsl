// `nearestTo` finds the nearest rotation and the nearest reflection to a matrix B of SIZE rows, which sits in the corner
// of a 3 by 3 one.

struct Nearest {
  rotation: mat3x3f,
  reflection: mat3x3f,
  gain: f32, // <rotation - reflection, B>, which is twice the smallest singular value, with the sign of the determinant
}

const IDENTITY = mat3x3f(1, 0, 0, 0, 1, 0, 0, 0, 1);
// The 3 by 3 decomposition takes this many Jacobi sweeps over the three pairs of columns.
const SWEEPS = 5;

fn unitOr(vector: vec3f, fallback: vec3f) -> vec3f {
  return select(fallback, vector / max(length(vector), 1e-18), length(vector) > 1e-18);
}

// A 2 by 2 matrix is a multiple z of a rotation plus a multiple w of a reflection.
fn nearestInPlane(b: mat3x3f) -> Nearest {
  let z = vec3f(b[0].x + b[1].y, b[0].y - b[1].x, 0) / 2;
  let w = vec3f(b[0].x - b[1].y, b[0].y + b[1].x, 0) / 2;
  let turn = unitOr(z, IDENTITY[0]);
  let mirror = unitOr(w, IDENTITY[0]);
  return Nearest(
    mat3x3f(turn, vec3f(-turn.y, turn.x, 0), vec3f(0)),
    mat3x3f(mirror, vec3f(mirror.y, -mirror.x, 0), vec3f(0)),
    2 * (length(z) - length(w)),
  );
}

// Gives the Jacobi rotation that makes two columns orthogonal, with the longer one first.
fn jacobiRotation(first: vec3f, second: vec3f) -> mat2x2f {
  let excess = dot(first, first) - dot(second, second);
  let overlap = 2 * dot(first, second);
  let larger = abs(excess) + length(vec2f(excess, overlap));
  let turn = unitOr(vec3f(select(vec2f(overlap, larger), vec2f(larger, overlap), excess >= 0), 0), IDENTITY[0]);
  return mat2x2f(turn.xy, vec2f(-turn.y, turn.x));
}

// The singular value decomposition is found by one-sided Jacobi sweeps on B itself. Forming B^T B would square the
// condition number, which is large just at a wall.
fn nearestInSpace(b: mat3x3f) -> Nearest {
  var stretched = b;
  var v = IDENTITY;
  for (var sweep = 0; sweep < SWEEPS; sweep++) {
    @unroll for (var pair = 0; pair < 3; pair++) {
      const p = pair / 2;
      const q = min(pair + 1, 2);
      let turn = jacobiRotation(stretched[p], stretched[q]);
      let columns = mat2x3f(stretched[p], stretched[q]) * turn;
      let axes = mat2x3f(v[p], v[q]) * turn;
      stretched[p] = columns[0];
      stretched[q] = columns[1];
      v[p] = axes[0];
      v[q] = axes[1];
    }
  }
  // Now `stretched` = B V = U Σ, with its longest column first. The columns of U are built from the first two by cross
  // products, so that U is a rotation even if B is singular. `aside` is any direction across the first, for rank 1.
  let first = unitOr(stretched[0], IDENTITY[0]);
  let aside = normalize(cross(first, select(IDENTITY[0], IDENTITY[1], abs(first.x) > 0.7)));
  let third = select(aside, unitOr(cross(first, stretched[1]), aside), length(stretched[1]) > 1e-6 * length(stretched[0]));
  let second = cross(third, first);
  let right = transpose(mat3x3f(normalize(v[0]), normalize(v[1]), normalize(cross(v[0], v[1]))));
  let gain = 2 * dot(third, b * cross(v[0], v[1]));
  return Nearest(mat3x3f(first, second, third) * right, mat3x3f(first, second, -third) * right, gain);
}

fn nearestTo(b: mat3x3f) -> Nearest {
  if (SIZE == 1) {
    return Nearest(IDENTITY, -1 * IDENTITY, 2 * b[0].x);
  }
  if (SIZE == 2) {
    return nearestInPlane(b);
  }
  return nearestInSpace(b);
}
