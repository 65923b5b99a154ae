// The geometric stiffness G, whose entry for two nodes is the integral of grad N_a . s grad N_b. It couples only like
// components, so it is a stencil of plain numbers. s is the stress at the element's centre.
#include "ops/elastic/strain.wgsl"
#include "ops/solve/offsets.wgsl"
#include "ops/solve/operand.wgsl"

var<storage, read> carried: array<f32>; // what each element's stress at a modulus of 1 is multiplied by
var<storage, read_write> prestresses: array<mat3x3f>;
var<storage, read_write> links: array<f32>; // for each neighbour, an array of all the nodes

// Finds the stresses on the way to their largest.
fn term(index: u32) -> vec4f {
  let stress = carried[index] * centreStressOf(elementAt(index));
  prestresses[index] = stress;
  return vec4f(sqrt(vonMisesSquared(stress)), 0, 0, 0);
}

fn linkNode(row: u32) {
  var totals: array<f32, NEIGHBOURS>;
  for (var a = 0u; a < CORNERS; a++) {
    let around = cellAt(row) - cornerOffset(a);
    let element = clamp(around, vec3i(0), elementsAlong() - 1);
    let stress = f32(isElement(around)) * prestresses[elementIndex(element)];
    let shape = shapeOf(element);
    for (var number = 0u; number < CORNERS; number++) {
      let point = gaussPoint(shape, number);
      let pull = point.volume * (stress * point.gradients[a]);
      @unroll for (var b = 0; b < CORNERS; b++) {
        totals[numberOfEntry(cornerOffset(b) - cornerOffset(a))] += dot(pull, point.gradients[b]);
      }
    }
  }
  for (var k = 0u; k < NEIGHBOURS; k++) {
    links[k * nodeCount() + row] = totals[k];
  }
}

// -G, on differences, so that rounding cannot make it resist a shift.
fn rowTimesOther(row: u32) -> Row {
  let count = nodeCount();
  let here = operand[operandStart + row];
  var total = Row(0);
  @unroll for (var k = 0; k < NEIGHBOURS; k++) {
    if (k != NEIGHBOURS / 2) {
      total += links[k * count + row] * (here - operand[operandStart + min(row + indexOf(offsetOfEntry(k)), count - 1)]);
    }
  }
  return free[row] * total;
}
