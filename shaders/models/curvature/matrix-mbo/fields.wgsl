// These kernels fill the fields that can be shown.
#include "models/curvature/matrix-mbo/heading.wgsl"

struct Entry {
  row: u32,
  column: u32,
}

var<uniform> chosen: Entry;
var<storage, read> scores: array<f32>;
var<storage, read_write> shown: array<f32>;

fn showEntry(cell: u32) {
  shown[cell] = entries[startOfEntry(chosen.row, chosen.column) + cell];
}

fn showAngle(cell: u32) {
  shown[cell] = degreesBetween(vec2f(1, 0), headingAt(cell));
}

// This undoes the scaling in `scoreNode` of project.wgsl.
fn showGain(cell: u32) {
  shown[cell] = select(0, 8 * scores[cell] - 4, scores[cell] > 0);
}
