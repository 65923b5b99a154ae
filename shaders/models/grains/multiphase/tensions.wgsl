// Gives the tension between two phases: from the matrix if both are in it, and otherwise 1.

struct Matrix {
  size: u32,
}

var<uniform> matrix: Matrix;
var<storage, read> tensions: array<f32>;

fn tensionOf(a: u32, b: u32) -> f32 {
  if (EQUAL_TENSIONS) {
    return f32(a != b);
  }
  let listed = max(a, b) < matrix.size;
  return select(f32(a != b), tensions[select(0, a * matrix.size + b, listed)], listed);
}

fn tensionsOf(a: u32, others: vec4u) -> vec4f {
  return vec4f(tensionOf(a, others.x), tensionOf(a, others.y), tensionOf(a, others.z), tensionOf(a, others.w));
}
