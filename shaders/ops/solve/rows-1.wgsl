// Defines the rows of a system with one unknown at each node.
alias Row = f32;

fn inner(a: Row, b: Row) -> f32 {
  return a * b;
}
