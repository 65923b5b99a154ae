// phase = room S((score - level) / width), or a plain step if BINARY.
#include "lib/threshold.wgsl"
#include "lib/ramp.wgsl"
#include "ops/threshold/threshold-cells.wgsl"

struct Cut {
  width: f32,
}

var<uniform> cut: Cut;
var<uniform> level: Threshold;

// The ramp is narrowed where it would reach a score of 0 or 1, so that the bulk never turns to fog.
fn rampWidth() -> f32 {
  return min(cut.width, max(1e-6, 0.98 * min(level.value, 1 - level.value)));
}

fn cellsInside(cell: u32) -> f32 {
  return (scoreOf(cell) - level.value) / rampWidth();
}

fn shareOfScore(value: f32) -> f32 {
  return select(ramp((value - level.value) / rampWidth()), f32(value > level.value), BINARY);
}

fn cutCell(item: u32) {
  let cell = cellOf(item);
  if (cell != NO_CELL) {
    setShare(cell, shareOfScore(scoreOf(cell)));
  }
}

// The cell's share of the volume, and its derivative by the level.
fn term(item: u32) -> vec4f {
  let cell = cellOf(item);
  if (cell == NO_CELL) {
    return vec4f(0);
  }
  let distance = cellsInside(cell);
  let widening = select(0.0, 0.98 * sign(0.5 - level.value), rampWidth() < cut.width);
  let slope = -rampSlope(distance) * (1 + distance * widening) / rampWidth();
  return vec4f(roomOf(cell) * ramp(distance) + volumeElsewhere(item, cell), roomOf(cell) * slope, 0, 0);
}
