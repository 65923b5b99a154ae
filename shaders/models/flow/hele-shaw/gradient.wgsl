// The gradient of the pressure at a node of the fluid beside the front, per cell.
#include "ops/solve/cut-cells.wgsl"

var<storage, read> pressures: array<f32>;

const FRONT = 1;

// One-sided towards the nearer cut by the front, if there is one, and central otherwise.
fn pressureGradient(node: vec3i) -> vec3f {
  let here = pressures[indexOf(node)];
  var gradient = vec3f(0);
  for (var axis = 0u; axis < DIMENSIONS; axis++) {
    var rises: vec2f;
    var runs: vec2f;
    var toFront: vec2f;
    for (var side = 0; side < 2; side++) {
      let direction = 2 * side - 1;
      let link = linkFrom(node, axis, direction);
      let there = select(pressures[indexBeside(node, axis, direction)], link.value, link.isCut);
      rises[side] = f32(direction) * (there - here);
      runs[side] = link.fraction * grid.spacing[axis];
      toFront[side] = select(2, link.fraction, link.boundary == FRONT);
    }
    let used = vec2f(toFront <= toFront.yx);
    gradient[axis] = dot(used, rises) / dot(used, runs);
  }
  return select(vec3f(0), gradient, isUnknown(node));
}
