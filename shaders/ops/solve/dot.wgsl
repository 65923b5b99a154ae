// The terms of a dot product.
var<storage, read> left: array<f32>;
var<storage, read> right: array<f32>;

fn term(row: u32) -> vec4f {
  return vec4f(left[row] * right[row], 0, 0, 0);
}
