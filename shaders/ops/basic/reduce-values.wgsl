// Terms whose sums are the total and the first two norms, and whose maxima give the range.
var<storage, read> values: array<f32>;

fn term(item: u32) -> vec4f {
  let value = values[item];
  return vec4f(value, abs(value), value * value, -value);
}
