// What the optimiser carries from one iteration to the next, besides the level set.
struct Schedule {
  mustReinitialise: u32, // This is the first word, so that it gates the passes of the reinitialisation.
  iteration: u32, // This counts from the start or the latest edit.
  startFraction: f32, // This was the volume fraction at iteration 0.
  multiplier: f32, // This is the Lagrange multiplier of the volume constraint.
  augmentedMultiplier: f32, // This is the multiplier with its penalty term.
  timeStep: f32,
}
