// The scheme of Berger, Brezis and Rogers. A node is wet where w >= 0, and a dry one lacks the volume -w.
#include "lib/clock.wgsl"
#include "lib/progress.wgsl"
#include "models/flow/hele-shaw/medium.wgsl"

struct Uptake {
  gamma: f32,
}

var<uniform> uptake: Uptake;
var<uniform> clock: Clock;
var<storage, read> source: array<f32>;
var<storage, read> pressures: array<f32>;
var<storage, read_write> excess: array<f32>; // w
var<storage, read_write> capacities: array<f32>; // 1/g, when the node was last dry
var<storage, read_write> fills: array<f32>;

// Overshoot has gone back into the pressure, so a wet node is left just full.
fn takeUp(index: u32) {
  let w = excess[index];
  let capacity = capacityAt(cellAt(index), clock.time + clock.dt);
  let isDry = (w < 0) & (source[index] > 0);
  excess[index] = select(0, w + uptake.gamma * pressures[index] - (capacity - capacities[index]), isDry);
  capacities[index] = select(capacities[index], capacity, isDry);
  if (isDry & (capacity < 0)) {
    raiseFault(NOT_POSITIVE);
  }
  if (index == 0) {
    markPresent();
  }
}

fn findCapacity(index: u32) {
  let capacity = capacityAt(cellAt(index), clock.time);
  capacities[index] = select(1, capacity, capacity > 0);
}

fn findFill(index: u32) {
  fills[index] = max(0, 1 + excess[index] / capacities[index]);
}

fn adoptFill(index: u32) {
  excess[index] = select((fills[index] - 1) * capacities[index], 0, source[index] <= 0);
}
