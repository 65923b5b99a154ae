// How a threshold reads and writes a cell.
#include "lib/progress.wgsl"

struct Watch {
  tolerance: f32,
}

var<uniform> watch: Watch;
var<storage, read> score: array<f32>;
var<storage, read> bias: array<f32>;
var<storage, read> room: array<f32>;
var<storage, read_write> phase: array<f32>;
var<storage, read_write> moved: atomic<u32>;

const NO_CELL = 0xffffffffu;

fn scoreOf(cell: u32) -> f32 {
  return biased(cell, score[cell]);
}

fn biased(cell: u32, plain: f32) -> f32 {
  var value = plain;
  if (HAS_BIAS) {
    value += bias[cell];
  }
  return value;
}

fn roomOf(cell: u32) -> f32 {
  var value = 1.0;
  if (HAS_ROOM) {
    value = room[cell];
  }
  return value;
}

// Fills this share of the cell's room, and gives the share of the cell that that is.
fn fillCell(cell: u32, share: f32) -> f32 {
  let filled = share * roomOf(cell);
  if (WATCHES) {
    if (abs(filled - phase[cell]) > watch.tolerance) {
      atomicStore(&moved, 1);
    }
  }
  phase[cell] = filled;
  return filled;
}

fn setShare(cell: u32, share: f32) {
  if (fillCell(cell, share) > 0) {
    markPresent();
  }
}
