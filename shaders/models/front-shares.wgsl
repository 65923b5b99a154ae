// The share of each cell that is inside a front.
#include "lib/ramp.wgsl"
#include "ops/level-set/band.wgsl"
#include "ops/level-set/levels.wgsl"

var<storage, read_write> shares: array<f32>;

fn fillCell(index: u32) {
  shares[index] = f32(levels[index] < 0);
}

// The ramp adds a twelfth of the curvature to the volume, so that is taken off.
fn shareCell(item: u32) {
  let cell = bandCell(item);
  if (isInGrid(cell)) {
    let distance = levels[indexOf(cell)] / clamp(length(gradientAt(cell)), 0.7, 2);
    let shift = select(0, curvatureAt(cell) / 12, abs(distance) < 1.1);
    shares[indexOf(cell)] = ramp(-distance - shift);
  }
}
