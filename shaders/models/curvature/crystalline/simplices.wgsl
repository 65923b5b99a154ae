// A cube between nodes is cut into a simplex for each order in which its axes can be walked from its lowest corner.
// This is Kuhn's triangulation. A walk is one such order, and so one simplex. Its legs are its edges along the axes, so the
// differences along them are the components of the gradient on that simplex.
#include "lib/grid.wgsl"

const ORDERS = select(2, 6, DIMENSIONS == 3);

// Gives the axis of one leg of a walk.
fn axisOfLeg(walk: i32, leg: i32) -> u32 {
  let first = select(walk, walk / 2, DIMENSIONS == 3);
  let second = (first + 1 + select(0, walk % 2, DIMENSIONS == 3)) % DIMENSIONS;
  return u32(select(select(3 - first - second, second, leg == 1), first, leg == 0));
}

// Gives the corner that a walk has reached after so many legs.
fn cornerOfWalk(walk: i32, legs: i32) -> vec3i {
  var corner = vec3i(0);
  @unroll for (var leg = 0; leg < 3; leg++) {
    corner += i32(legs > leg) * unitStep(axisOfLeg(walk, leg));
  }
  return corner;
}

// Says whether the cube with this lowest corner lies wholly in the grid.
fn hasCube(lowest: vec3i) -> bool {
  return isInGrid(lowest) & isInGrid(lowest + vec3i(isAxis()));
}
