// A front's level set, as contouring and labelling want it: not negative inside.
var<storage, read> levels: array<f32>;

fn levelAt(index: u32) -> f32 {
  return -levels[index] - 1e-30;
}
