// The von Mises stresses at a node of the level set's grid, in the worst load case.
struct NodeStress {
  atNode: f32,
  onBoundary: f32, // This is the mean over the free boundary beside the node. It is NO_BOUNDARY if there is none.
}

const NO_BOUNDARY = -1.0;
