// A threshold between 0 and 1, with the state of the search for it.
struct Threshold {
  searching: u32, // This is the first word, so that it gates the passes of the search.
  value: f32,
  low: f32, // The root is known to lie between low and high.
  high: f32,
  trials: u32,
}
