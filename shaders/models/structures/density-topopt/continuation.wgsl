struct Course {
  sharpness: f32, // beta of the projection, for the next design
  solvedSharpness: f32, // and for the one that was last solved
  stepsAtSharpness: u32,
}
