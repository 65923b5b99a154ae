// The first two words are those of a loop's state.
struct Clock {
  running: u32,
  substeps: u32,
  steps: u32, // since the epoch
  time: f32, // at the start of the sub-step
  dt: f32, // of the sub-step
  remaining: f32, // of the step, this sub-step included
}
