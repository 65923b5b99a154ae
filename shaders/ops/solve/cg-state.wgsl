// The scheduler reads the first two members, as the state of a loop.
struct SolverState {
  running: u32,
  iterations: u32,
  previousResidualProduct: f32, // This is r·z of the iteration before.
  hasConverged: u32,
}
