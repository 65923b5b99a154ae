// Assembles and applies the geometric stiffness G. Its entry for the nodes a and b is the integral of ∇Na · σ ∇Nb, with
// the shape functions N and the stress σ at each element's centre. It couples only like components, so it is a stencil
// of scalars.
#include "ops/elastic/strain.wgsl"
#include "ops/solve/offsets.wgsl"
#include "ops/solve/operand.wgsl"

var<storage, read> carried: array<f32>; // This multiplies each element's stress at a modulus of 1.
var<storage, read_write> prestresses: array<mat3x3f>;
var<storage, read_write> links: array<f32>; // Each entry of G's stencil is an array over all the nodes.

// Stores an element's stress, and gives its von Mises stress as the term of a maximum.
fn term(index: u32) -> vec4f {
  let stress = carried[index] * centreStressOf(elementAt(index));
  prestresses[index] = stress;
  return vec4f(sqrt(vonMisesSquared(stress)), 0, 0, 0);
}

// Assembles a node's stencil of G from the elements around it.
fn linkNode(row: u32) {
  var totals: array<f32, NEIGHBOURS>;
  for (var a = 0u; a < CORNERS; a++) {
    let around = cellAt(row) - cornerOffset(a);
    let element = clamp(around, vec3i(0), elementsAlong() - 1);
    let stress = f32(isElement(around)) * prestresses[elementIndex(element)];
    let shape = shapeOf(element);
    for (var number = 0u; number < CORNERS; number++) {
      let point = gaussPoint(shape, number);
      let traction = point.volume * (stress * point.gradients[a]);
      @unroll for (var b = 0; b < CORNERS; b++) {
        totals[numberOfEntry(cornerOffset(b) - cornerOffset(a))] += dot(traction, point.gradients[b]);
      }
    }
  }
  for (var k = 0u; k < NEIGHBOURS; k++) {
    links[k * nodeCount() + row] = totals[k];
  }
}

// Applies -G. It acts on differences, so that rounding cannot make it resist a translation.
fn rowTimesOther(row: u32) -> Row {
  let count = nodeCount();
  let here = operand[operandStart + row];
  var total = Row(0);
  @unroll for (var k = 0; k < NEIGHBOURS; k++) {
    if (k != NEIGHBOURS / 2) {
      let neighbour = min(row + indexOf(offsetOfEntry(k)), count - 1);
      total += links[k * count + row] * (here - operand[operandStart + neighbour]);
    }
  }
  return free[row] * total;
}
