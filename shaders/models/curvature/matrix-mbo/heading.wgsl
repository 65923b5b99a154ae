// The heading of a matrix is its first column, as seen along the z axis.
#include "models/curvature/matrix-mbo/nodes.wgsl"

var<storage, read> entries: array<f32>;

fn headingAt(cell: u32) -> vec2f {
  return vec2f(entries[cell], select(0, entries[startOfEntry(min(1, SIZE - 1), 0) + cell], SIZE > 1));
}

// The angle is anticlockwise, and is 0 if either vector vanishes.
fn degreesBetween(start: vec2f, end: vec2f) -> f32 {
  let turn = vec2f(dot(start, end), start.x * end.y - start.y * end.x);
  return select(0, degrees(atan2(turn.y, turn.x)), length(turn) > 1e-9);
}
