// The Young-Laplace condition: just outside the front, the pressure is the bubble's less σ κ.
#include "ops/level-set/band.wgsl"
#include "ops/level-set/levels.wgsl"

struct Bubble {
  pressure: f32,
  tension: f32, // This is σ over the cell size, since curvatures are per cell.
}

var<uniform> bubble: Bubble;
var<storage, read_write> frontPressures: array<f32>;

fn setBubblePressure(index: u32) {
  frontPressures[index] = bubble.pressure;
}

fn setFrontPressure(item: u32) {
  let node = bandCell(item);
  if (isInGrid(node)) {
    let jump = select(0, bubble.tension * curvatureAt(node), abs(levelSet[indexOf(node)]) < 2);
    frontPressures[indexOf(node)] = bubble.pressure - jump;
  }
}
