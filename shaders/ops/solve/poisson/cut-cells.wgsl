// Where the grid's edges meet the sets on which the solution is given.
#include "lib/grid.wgsl"

// From an unknown node towards a neighbour.
struct Link {
  isCut: bool,
  fraction: f32, // of the edge, up to the boundary
  value: f32, // on the boundary, if it is cut
  boundary: u32, // which of the two sets, or 2 for the box
}

// Shorter cuts would only spoil the matrix's scaling.
const SHORTEST_CUT = 1e-3;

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
  let fractions = select(vec2f(2), here / min(here - there, vec2f(-1e-20)), there >= vec2f(0));
  let fraction = min(fractions.x, fractions.y);
  let values = mix(dirichletValues(index), dirichletValues(beside), fraction);
  if (fraction <= 1) {
    let isSecond = fractions.y < fractions.x;
    return Link(true, max(fraction, SHORTEST_CUT), select(values.x, values.y, isSecond), u32(isSecond));
  }
  return Link(isOnOpenSide(node + direction * unitStep(axis)), 1, 0, 2);
}
