// What is seen of a field of matrices.
#include "models/curvature/matrix-mbo/nodes.wgsl"

struct Choice {
  row: u32,
  column: u32,
}

var<uniform> choice: Choice;
var<storage, read> entries: array<f32>;
var<storage, read> scores: array<f32>;
var<storage, read_write> seen: array<f32>;

fn headingAt(cell: u32) -> vec2f {
  return vec2f(entries[cell], select(0, entries[startOfEntry(min(1, SIZE - 1), 0) + cell], SIZE > 1));
}

fn turnBetween(start: vec2f, end: vec2f) -> f32 {
  let turn = vec2f(dot(start, end), start.x * end.y - start.y * end.x);
  return select(0, degrees(atan2(turn.y, turn.x)), length(turn) > 1e-9);
}

fn showEntry(cell: u32) {
  seen[cell] = entries[startOfEntry(choice.row, choice.column) + cell];
}

fn showAngle(cell: u32) {
  seen[cell] = turnBetween(vec2f(1, 0), headingAt(cell));
}

fn showGain(cell: u32) {
  seen[cell] = select(0, 8 * scores[cell] - 4, scores[cell] > 0);
}

// The turns of the first column, from a cell to the next along x and along y.
fn term(index: u32) -> vec4f {
  let next = vec2u(indexBeside(cellAt(index), 0, 1), indexBeside(cellAt(index), 1, 1));
  return vec4f(turnBetween(headingAt(index), headingAt(next.x)), turnBetween(headingAt(index), headingAt(next.y)), 0, 0) / 360;
}
