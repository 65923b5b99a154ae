// The first two words are those of a loop's state.
struct SolverState {
  running: u32,
  iterations: u32,
  lastAlignment: f32, // r.z of the iteration before
  hasConverged: u32,
}
