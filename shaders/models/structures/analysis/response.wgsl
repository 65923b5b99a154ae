// These are the results of an analysis. In the whole family u is the displacement, and K0 is an element's stiffness
// matrix at a modulus of 1. G is the stress integral here, and not the geometric stiffness matrix of buckling/.

// The response of one element at a modulus of 1, over all load cases.
struct ElementResponse {
  stress: f32, // This is the root mean square of the von Mises stress, in the worst case.
  energy: f32, // This is u.K0 u, which is twice the strain energy.
  displacement: f32, // This is the largest displacement of a corner.
  stressIntegral: f32, // This is the element's term of G, the integral of (relaxed stress / peak stress)^b.
  adjointProduct: f32, // This is w.K0 u, where w is the adjoint of G.
}

// The largest values in the part.
struct Peaks {
  stress: f32,
  displacement: f32,
}

// The sums over all elements.
struct Totals {
  volume: f32,
  stressIntegral: f32,
}

// The derivatives of a response with respect to the two properties of one element's material.
struct Partials {
  modulus: f32,
  stressFactor: f32,
}
