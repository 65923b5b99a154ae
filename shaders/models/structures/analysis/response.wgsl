// Of one element, for a modulus of 1, over all load cases.
struct Response {
  stress: f32, // the largest root mean square of the von Mises stress
  energy: f32, // u.K0 u
  deflection: f32,
  power: f32, // the integral of the relaxed stress over the peak, to the power b
  coupling: f32, // w.K0 u, with w the adjoint of the sum of those
}
