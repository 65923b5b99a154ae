// Decides when a level set is redistanced. That is when its front has moved MAX_TRAVEL cells, or has vanished, since what
// is left of the level set could otherwise grow back from nothing.
#include "lib/clock.wgsl"
#include "lib/progress.wgsl"
#include "ops/level-set/band.wgsl"
#include "ops/level-set/levels.wgsl"

struct Odometer {
  isDue: u32, // This is the gate of the redistancing passes.
  travelled: f32,
}

struct AdvectionBounds {
  rate: f32, // This is 1 over the longest stable sub-step.
  maxSpeed: f32, // This is in cells per unit of time.
}

var<uniform> clock: Clock;
var<uniform> bounds: AdvectionBounds;
var<uniform> maxDepth: f32;
var<storage, read_write> odometer: Odometer;
var<storage, read_write> freshList: List; // The redistancing passes run over this list.

// Gives the depth of a cell inside the front, whose maximum is `maxDepth`.
fn term(item: u32) -> vec4f {
  return vec4f(-levelSet[indexOf(min(bandCell(item), grid.cells - 1))]);
}

fn decideOnRedistancing(item: u32) {
  // With no band, every cell is on the same side.
  let isPresent = maxDepth > 0 || levelSet[0] < 0;
  let travelled = odometer.travelled + clock.dt * max(0, bounds.maxSpeed);
  let isDue = travelled >= MAX_TRAVEL || !isPresent;
  odometer = Odometer(u32(isDue), select(travelled, 0, isDue));
  if (isPresent && clock.dt >= clock.remaining) {
    markPresent();
  }
}

fn endRedistancing(item: u32) {
  odometer.isDue = 0;
  freshList = listOf(0);
}
