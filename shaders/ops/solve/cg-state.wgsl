// The first two words are those of a loop's state.
struct SolverState {
  running: u32,
  iterations: u32,
  alignment: f32, // r.z
  turn: f32, // the share of the old direction in the new one
}
