// The Young-Laplace condition: just outside the front, the pressure is the bubble's less σ κ.
#include "ops/level-set/band.wgsl"
#include "ops/level-set/levels.wgsl"

struct Bubble {
  pressure: f32,
  tension: f32, // This is σ over the cell size, since curvatures are per cell.
}

var<uniform> bubble: Bubble;
var<storage, read_write> frontPressures: array<f32>;

// Gives every node the air's own pressure. This is for the picture only, in which the bubble is uniform.
fn setBubblePressure(index: u32) {
  frontPressures[index] = bubble.pressure;
}

// Only nodes within two cells of the front need the curvature. The rest of the band takes the air's pressure.
fn setFrontPressure(item: u32) {
  let node = bandCell(item);
  if (isInGrid(node)) {
    let jump = select(0, bubble.tension * curvatureAt(node), abs(levelSet[indexOf(node)]) < 2);
    frontPressures[indexOf(node)] = bubble.pressure - jump;
  }
}
