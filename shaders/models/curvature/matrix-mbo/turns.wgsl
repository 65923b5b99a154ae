#include "models/curvature/matrix-mbo/heading.wgsl"

// The terms are the turns of the heading from a cell to the next one, along x and along y.
fn term(index: u32) -> vec4f {
  let alongX = degreesBetween(headingAt(index), headingAt(indexBeside(cellAt(index), 0, 1)));
  let alongY = degreesBetween(headingAt(index), headingAt(indexBeside(cellAt(index), 1, 1)));
  return vec4f(alongX, alongY, 0, 0) / 360;
}
