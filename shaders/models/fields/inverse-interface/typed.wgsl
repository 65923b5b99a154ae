// Readings that are typed or imported.
#include "lib/grid.wgsl"
#include "lib/place.wgsl"

var<storage, read_write> readings: array<f32>;

fn takeCell(index: u32) {
  readings[index] = typedReading(pointOf(cellAt(index)), 0);
}
