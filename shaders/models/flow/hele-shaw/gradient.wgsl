// Finds the gradient of the pressure, per cell, at a wet node beside the front.
#include "ops/solve/poisson/cut-cells.wgsl"

var<storage, read> pressures: array<f32>;

// The front is the second of the problem's two Dirichlet sets.
const FRONT = 1;

// Along each axis the difference is one-sided towards the nearer cut by the front if there is one, and else central.
fn pressureGradient(node: vec3i) -> vec3f {
  let here = pressures[indexOf(node)];
  var gradient = vec3f(0);
  for (var axis = 0u; axis < DIMENSIONS; axis++) {
    // Each of these has one number for the link backward, and one for the link forward.
    var differences: vec2f;
    var lengths: vec2f;
    var toFront: vec2f;
    for (var side = 0; side < 2; side++) {
      let direction = 2 * side - 1;
      let link = linkFrom(node, axis, direction);
      let there = select(pressures[indexBeside(node, axis, direction)], link.value, link.isCut);
      differences[side] = f32(direction) * (there - here);
      lengths[side] = link.fraction * grid.spacing[axis];
      // A fraction is at most 1, so 2 marks a link that the front does not cut.
      toFront[side] = select(2, link.fraction, link.boundary == FRONT);
    }
    // This picks the side that is nearer to the front, or both sides if they tie.
    let isUsed = vec2f(toFront <= toFront.yx);
    gradient[axis] = dot(isUsed, differences) / dot(isUsed, lengths);
  }
  return select(vec3f(0), gradient, isUnknown(node));
}
