// Notes for each tile its volume, and whether it has anything inside and anything outside.
#include "ops/basic/tiles.wgsl"

var<storage, read> phase: array<f32>;
var<storage, read> openFraction: array<f32>;
var<storage, read> fixedMarks: array<u32>;
var<storage, read_write> marks: array<u32>;
var<storage, read_write> volumes: array<f32>;

fn marksOf(cell: u32) -> u32 {
  var full = 1.0;
  var always = 0u;
  if (HAS_OBSTACLES) {
    full = openFraction[cell];
  }
  if (HAS_FIXED_MARKS) {
    always = fixedMarks[cell];
  }
  return always | select(0, HAS_INSIDE, phase[cell] > 0) | select(0, HAS_OUTSIDE, phase[cell] < full);
}

fn surveyTile(index: u32) {
  let low = TILE * tileAt(index);
  let size = min(vec3i(TILE), grid.cells - low);
  var found = 0u;
  var volume = 0.0;
  for (var row = 0; row < size.y * size.z; row++) {
    let start = indexOf(low + vec3i(0, row % size.y, row / size.y));
    for (var cell = start; cell < start + u32(size.x); cell++) {
      found |= marksOf(cell);
      volume += phase[cell];
    }
  }
  marks[index] = found;
  volumes[index] = volume;
}

fn surveyListedTile(slot: u32) {
  surveyTile(listedTiles[slot].x);
}
