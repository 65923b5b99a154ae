// How a threshold reads the score of a cell, and writes its new volume fraction.
#include "lib/progress.wgsl"

struct ChangeMonitor {
  tolerance: f32,
}

var<uniform> monitor: ChangeMonitor;
var<storage, read> score: array<f32>;
var<storage, read> bias: array<f32>;
var<storage, read> openFraction: array<f32>;
var<storage, read_write> phase: array<f32>;
var<storage, read_write> hasChanged: atomic<u32>;

const NO_CELL = 0xffffffffu;

fn scoreOf(cell: u32) -> f32 {
  return withBias(cell, score[cell]);
}

fn withBias(cell: u32, unbiased: f32) -> f32 {
  var value = unbiased;
  if (HAS_BIAS) {
    value += bias[cell];
  }
  return value;
}

fn openFractionOf(cell: u32) -> f32 {
  var value = 1.0;
  if (HAS_OBSTACLES) {
    value = openFraction[cell];
  }
  return value;
}

// Fills this fraction of the cell's open part, and returns the fraction of the whole cell that is then filled.
fn fillCell(cell: u32, fraction: f32) -> f32 {
  let filled = fraction * openFractionOf(cell);
  if (MONITORS_CHANGE) {
    if (abs(filled - phase[cell]) > monitor.tolerance) {
      atomicStore(&hasChanged, 1);
    }
  }
  phase[cell] = filled;
  return filled;
}

fn setFraction(cell: u32, fraction: f32) {
  if (fillCell(cell, fraction) > 0) {
    markPresent();
  }
}
