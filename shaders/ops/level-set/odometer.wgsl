// Calls for redistancing when the front has moved far enough, or is gone: what is left of its level set could otherwise
// grow back from nothing.
#include "lib/clock.wgsl"
#include "lib/progress.wgsl"
#include "ops/level-set/band.wgsl"
#include "ops/level-set/levels.wgsl"

struct Odometer {
  isDue: u32,
  travelled: f32,
}

var<uniform> clock: Clock;
var<uniform> bounds: vec2f; // y is the greatest speed
var<uniform> deepest: f32;
var<storage, read_write> odometer: Odometer;
var<storage, read_write> freshList: List;

fn term(item: u32) -> vec4f {
  return vec4f(-levelSet[indexOf(min(bandCell(item), grid.cells - 1))]);
}

fn readOdometer(item: u32) {
  // With no band, every cell is on the same side.
  let isPresent = deepest > 0 || levelSet[0] < 0;
  let travelled = odometer.travelled + clock.dt * max(0, bounds.y);
  let isDue = travelled >= TRAVEL || !isPresent;
  odometer = Odometer(u32(isDue), select(travelled, 0, isDue));
  if (isPresent && clock.dt >= clock.remaining) {
    markPresent();
  }
}

fn shutOdometer(item: u32) {
  odometer.isDue = 0;
  freshList = listOf(0);
}
