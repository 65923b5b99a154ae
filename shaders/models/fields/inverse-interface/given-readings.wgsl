// Evaluates readings that were typed as a formula, or imported as an array.
#include "lib/grid.wgsl"
#include "lib/place.wgsl"

var<storage, read_write> readings: array<f32>;

fn evaluateReading(index: u32) {
  readings[index] = givenReading(pointOf(cellAt(index)), 0);
}
