// Defines the rows of a system with three unknowns at each node.
alias Row = vec3f;
alias Block = mat3x3f;

fn inner(a: Row, b: Row) -> f32 {
  return dot(a, b);
}

fn toRow(vector: vec3f) -> Row {
  return vector;
}

fn toSpace(row: Row) -> vec3f {
  return row;
}
