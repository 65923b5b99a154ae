// Finds where the edges of the grid meet the two Dirichlet sets, by linear interpolation of their level sets. The lanes
// of each vec2f belong to the two sets.
#include "lib/grid.wgsl"

// An edge, from a node that is an unknown towards a neighbour.
struct Link {
  isCut: bool,
  fraction: f32, // This fraction of the edge lies before the boundary.
  value: f32, // This is the Dirichlet value, if the edge is cut.
  boundary: u32, // This is 0 or 1 for a Dirichlet set, or SIDE_OF_BOX.
}

const SIDE_OF_BOX = 2u;
// Shorter cuts would only spoil the matrix's scaling.
const MIN_CUT_FRACTION = 1e-3;

fn isOnOpenSide(node: vec3i) -> bool {
  let isOutermost = (node <= vec3i(0)) | (node >= grid.cells - 1);
  return OPEN && any(isOutermost & isAxis());
}

fn isUnknown(node: vec3i) -> bool {
  return all(dirichletLevelSets(indexOf(node)) < vec2f(0)) && !isOnOpenSide(node);
}

fn linkFrom(node: vec3i, axis: u32, direction: i32) -> Link {
  let index = indexOf(node);
  let beside = indexBeside(node, axis, direction);
  let here = dirichletLevelSets(index);
  let there = dirichletLevelSets(beside);
  // A set that the edge does not reach gets a fraction above 1.
  let fractions = select(vec2f(2), here / min(here - there, vec2f(-1e-20)), there >= vec2f(0));
  let fraction = min(fractions.x, fractions.y);
  let values = mix(dirichletValues(index), dirichletValues(beside), fraction);
  if (fraction <= 1) {
    let isSecond = fractions.y < fractions.x;
    return Link(true, max(fraction, MIN_CUT_FRACTION), select(values.x, values.y, isSecond), u32(isSecond));
  }
  return Link(isOnOpenSide(node + direction * unitStep(axis)), 1, 0, SIDE_OF_BOX);
}
