// Gives the pressure of each phase, times the size of a cell.
#include "lib/grid.wgsl"

struct Bubble {
  pressure: f32, // This is taken at the height of the floor.
  stepTarget: f32, // The phase is to have this volume after the present step, in cells.
  finalTarget: f32, // Step by step, the target moves to this volume.
  change: f32, // This is the right side of Newton's system, and then its solution.
}

struct Gravity {
  perCell: f32, // This is the buoyancy, as a difference of pressure for each cell of height.
}

var<uniform> gravity: Gravity;
var<storage, read_write> bubbles: array<Bubble>;

// The result is relative to phase 0 at the same height, which under buoyancy is heavier than all the others.
fn pressureAt(index: u32, label: u32) -> f32 {
  let height = f32(cellAt(index)[DIMENSIONS - 1]) + 0.5;
  let own = bubbles[min(label, arrayLength(&bubbles) - 1)].pressure;
  return own - bubbles[0].pressure + select(gravity.perCell * height, 0, label == 0);
}
