// Gives the terms of the dot product of two vectors.
var<storage, read> left: array<Row>;
var<storage, read> right: array<Row>;

fn term(row: u32) -> vec4f {
  return vec4f(inner(left[row], right[row]), 0, 0, 0);
}
