// The pressure of each phase of fixed volume, times the size of a cell.
#include "lib/grid.wgsl"

struct Bubble {
  pressure: f32, // at the height of the floor
  goal: f32, // its volume after this step, in cells
  wanted: f32, // the volume to which the goal moves
  change: f32, // the right side of Newton's system, and then its solution
}

struct Gravity {
  perCell: f32,
}

var<uniform> gravity: Gravity;
var<storage, read_write> bubbles: array<Bubble>;

// Less that of phase 0 at the same height, which is heavier than all the others.
fn pressureAt(index: u32, label: u32) -> f32 {
  let height = f32(cellAt(index)[DIMENSIONS - 1]) + 0.5;
  let own = bubbles[min(label, arrayLength(&bubbles) - 1)].pressure;
  return own - bubbles[0].pressure + select(gravity.perCell * height, 0, label == 0);
}
