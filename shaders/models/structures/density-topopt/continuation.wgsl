// The continuation of beta, the sharpness of the Heaviside projection.
struct Continuation {
  beta: f32, // The next design is projected with this.
  solvedBeta: f32, // The design that was last solved had this.
  stepsAtBeta: u32,
}
