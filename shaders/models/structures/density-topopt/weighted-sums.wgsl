// The sums over all elements of the design variable x times its sensitivities, for the objective J and the volume V. Their
// ratio is the first guess of the Lagrange multiplier.
struct WeightedSums {
  objective: f32, // This sums x max(-dJ/dx, 0).
  volume: f32, // This sums x dV/dx.
}
