struct Course {
  redistances: u32, // in this iteration; it gates those passes
  iteration: u32, // since the start or the latest edit
  startVolume: f32, // as a fraction, like the target
  multiplier: f32,
  price: f32, // the multiplier with its penalty term
  step: f32,
}
