// The speed of steepest descent on the front, V = grad u . grad p - smoothing kappa. Both the potential u and the adjoint
// p are zero there, so the product of their gradients is that of their normal derivatives.
#include "ops/immersed/grounded-fit.wgsl"
#include "ops/level-set/levels.wgsl"

struct Descent {
  cellSize: f32,
  smoothing: f32,
}

// A crossing is a point at which the front crosses a line of the grid. These are taken there, out of the conductor.
struct NormalDerivatives {
  potential: f32,
  adjoint: f32,
}

var<uniform> descent: Descent;
var<storage, read_write> normalDerivatives: array<NormalDerivatives>;

// The product is averaged along the front, over this many cells to each side.
const AVERAGING_RADIUS = 5.0;

// A crossing's normal points out of the region that is solved in, and so into the conductor.
fn fittedNormalDerivative(index: u32) -> f32 {
  return -dot(groundedFitAt(index).gradient, crossings[index].normal) / descent.cellSize;
}

fn differentiatePotential(index: u32) {
  normalDerivatives[index].potential = fittedNormalDerivative(index);
}

fn differentiateAdjoint(index: u32) {
  normalDerivatives[index].adjoint = fittedNormalDerivative(index);
}

// These terms sum to the length of the front, the flux out of it, and the rate at which the misfit changes as it grows.
fn term(index: u32) -> vec4f {
  let derivatives = normalDerivatives[index];
  let arcLength = descent.cellSize * crossings[index].length;
  let flux = arcLength * derivatives.potential;
  let growthRate = arcLength * (-derivatives.potential * derivatives.adjoint);
  return vec4f(arcLength, flux, growthRate, 0);
}

// Gives V at a cell beside the front. The product of the gradients is averaged because it is singular at a sharp tip,
// which would otherwise set the length of every step, and grow into a finger.
fn seedValue(cell: vec3i) -> f32 {
  const SPAN = 2 * i32(AVERAGING_RADIUS) + 2;
  let normal = gradientAt(cell).xy;
  var weightedProduct = 0.0;
  var totalWeight = 0.0;
  // The loop visits the two forward edges of each cell in a square round this one. An index below 0 means no crossing.
  for (var edge = 0; edge < 2 * SPAN * SPAN; edge++) {
    let offset = vec3i(edge / 2 % SPAN, edge / 2 / SPAN, 0) - vec3i(SPAN / 2, SPAN / 2, 0);
    let index = crossingFrom(cell + offset, u32(edge % 2), 1);
    if (index >= 0) {
      let crossing = crossings[index];
      let separation = (vec2f(offset.xy) + crossing.place) / AVERAGING_RADIUS;
      let nearness = saturate(1 - dot(separation, separation));
      // This leaves out the far side of a thin conductor, which faces the other way. On the near side the two normals
      // are opposed, since one points out of the conductor and the other into it.
      let alignment = saturate(1 - dot(normal, crossing.normal));
      let weight = nearness * nearness * alignment * crossing.length;
      weightedProduct += weight * (normalDerivatives[index].potential * normalDerivatives[index].adjoint);
      totalWeight += weight;
    }
  }
  return weightedProduct / max(totalWeight, 1e-20) - descent.smoothing * curvatureAt(cell) / descent.cellSize;
}
