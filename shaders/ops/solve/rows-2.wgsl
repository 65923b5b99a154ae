// Defines the rows of a system with two unknowns at each node.
alias Row = vec2f;
alias Block = mat2x2f;

fn inner(a: Row, b: Row) -> f32 {
  return dot(a, b);
}

fn toRow(vector: vec3f) -> Row {
  return vector.xy;
}

fn toSpace(row: Row) -> vec3f {
  return vec3f(row, 0);
}
