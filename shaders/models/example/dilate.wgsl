#include "lib/grid.wgsl"
#include "lib/progress.wgsl"

var<storage, read_write> phase: array<f32>;
var<storage, read_write> dilated: array<f32>;

fn dilateCell(index: u32) {
  var largest = phase[index];
  for (var axis = 0u; axis < DIMENSIONS; axis++) {
    largest = max(largest, phase[indexBeside(cellAt(index), axis, -1)]);
    largest = max(largest, phase[indexBeside(cellAt(index), axis, 1)]);
  }
  dilated[index] = largest;
}

fn commitCell(index: u32) {
  phase[index] = dilated[index];
  if (phase[index] > 0.5) {
    markPresent();
  }
}
