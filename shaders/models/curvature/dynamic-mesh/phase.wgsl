// This is the phase field X at a node.
struct Phase {
  current: f32,
  next: f32, // after the sub-step that is being taken
}
