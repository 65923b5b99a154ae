// A threshold, and the state of the search for it. The first word gates the search's passes.
struct Threshold {
  searching: u32,
  value: f32,
  low: f32,
  high: f32,
  trials: u32,
}
