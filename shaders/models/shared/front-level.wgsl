// A front's level set, as contouring and labelling want it: not negative inside.
var<storage, read> levelSet: array<f32>;

fn levelAt(index: u32) -> f32 {
  return -levelSet[index] - 1e-30;
}
