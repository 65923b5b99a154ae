// phase = openFraction S((score - threshold) / width), where S is the ramp of lib/ramp.wgsl, or a plain step if BINARY.
#include "lib/ramp.wgsl"
#include "lib/threshold.wgsl"
#include "ops/threshold/cell-access.wgsl"

struct SubCellRamp {
  width: f32, // This is the change of the score across one cell at the front.
}

var<uniform> subCell: SubCellRamp;
var<uniform> threshold: Threshold;

// The ramp is narrowed where it would reach a score of 0 or 1, so that full and empty cells stay exactly so.
fn rampWidth() -> f32 {
  return min(subCell.width, max(1e-6, 0.98 * min(threshold.value, 1 - threshold.value)));
}

// Estimates how far inside the new front a cell lies, in cells.
fn depthOf(cell: u32) -> f32 {
  return (scoreOf(cell) - threshold.value) / rampWidth();
}

fn fractionOfScore(value: f32) -> f32 {
  return select(ramp((value - threshold.value) / rampWidth()), f32(value > threshold.value), BINARY);
}

fn thresholdCell(item: u32) {
  let cell = cellOf(item);
  if (cell != NO_CELL) {
    setFraction(cell, fractionOfScore(scoreOf(cell)));
  }
}

// These terms sum to the volume that the present threshold would leave, and to its derivative by the threshold.
fn term(item: u32) -> vec4f {
  let cell = cellOf(item);
  if (cell == NO_CELL) {
    return vec4f(0);
  }
  let depth = depthOf(cell);
  let widthDerivative = select(0.0, 0.98 * sign(0.5 - threshold.value), rampWidth() < subCell.width);
  let derivative = -rampSlope(depth) * (1 + depth * widthDerivative) / rampWidth();
  let volume = openFractionOf(cell) * ramp(depth) + volumeElsewhere(item, cell);
  return vec4f(volume, openFractionOf(cell) * derivative, 0, 0);
}
