// The buckling modes phi of one load case, and their quadratic forms on an element.
#include "ops/elastic/strain.wgsl"

var<storage, read> modes: array<Row>; // The modes lie one after another.
var<storage, read> stressFactors: array<f32>; // These scale the stresses in the geometric stiffness matrix G.

struct ModeIntegrals {
  // This is the integral of grad(phi)^T grad(phi). Contracted with the element's stress, it gives phi.G phi.
  gradientProduct: mat3x3f,
  energy: f32, // This is phi.K0 phi.
}

fn integrateMode(shape: Corners, mode: Corners) -> ModeIntegrals {
  var total = ModeIntegrals();
  for (var number = 0u; number < CORNERS; number++) {
    let point = gaussPoint(shape, number);
    let gradient = gradientAt(point, mode);
    let strain = (gradient + transpose(gradient)) * 0.5;
    total.gradientProduct += point.volume * (transpose(gradient) * gradient);
    total.energy += point.volume * contract(stressOf(strain), strain);
  }
  return total;
}

fn startOfMode(column: u32) -> u32 {
  return column * u32(grid.cells.x * grid.cells.y * grid.cells.z);
}
