// Turns the sign of a level set round, since contouring and labelling take values of 0 or more as inside.
var<storage, read> levelSet: array<f32>;

// The tiny shift puts a node whose level set is exactly 0 outside.
fn depthAt(index: u32) -> f32 {
  return -levelSet[index] - 1e-30;
}
