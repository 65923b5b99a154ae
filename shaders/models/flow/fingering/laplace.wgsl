// Just outside the front, the pressure is the bubble's, less the tension times the curvature.
#include "ops/level-set/band.wgsl"
#include "ops/level-set/levels.wgsl"

struct Bubble {
  pressure: f32,
  tension: f32, // over the cell size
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
