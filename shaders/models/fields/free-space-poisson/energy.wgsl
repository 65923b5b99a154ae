// The terms whose sums, times the volume of a cell, are the total charge and the energy.

var<storage, read> density: array<f32>;
var<storage, read> potential: array<f32>;

fn term(index: u32) -> vec4f {
  let charge = density[index];
  let energy = charge * (potential[index] / 2);
  return vec4f(charge, energy, 0, 0);
}
