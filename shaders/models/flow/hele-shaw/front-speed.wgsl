// Gives the outward speed V = g |∇v| at the wet nodes beside the front, from where it is extended into the band.
#include "lib/clock.wgsl"
#include "lib/progress.wgsl"
#include "models/flow/hele-shaw/gradient.wgsl"
#include "models/flow/hele-shaw/medium.wgsl"

var<uniform> clock: Clock;

// The operator `extend` calls this. The capacity is 1/g, and the cell size turns the gradient into one per unit length.
fn seedValue(node: vec3i) -> f32 {
  let capacity = capacityAt(node, clock.time);
  if ((capacity < 0) & (abs(levelSet[indexOf(node)]) < 1)) {
    raiseFault(NOT_POSITIVE);
  }
  let cellSize = max(max(places.spacing.x, places.spacing.y), places.spacing.z);
  return max(0, length(pressureGradient(node)) / (cellSize * capacity));
}
