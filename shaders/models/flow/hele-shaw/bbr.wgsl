// The pointwise parts of the BBR scheme. A node is wet where its excess w is 0 or more, and a dry one lacks the volume -w.
#include "lib/clock.wgsl"
#include "lib/progress.wgsl"
#include "models/flow/hele-shaw/medium.wgsl"

struct Relaxation {
  gamma: f32,
}

var<uniform> relaxation: Relaxation;
var<uniform> clock: Clock;
var<storage, read> source: array<f32>; // This is the source's level set.
var<storage, read> pressures: array<f32>;
var<storage, read_write> excess: array<f32>;
var<storage, read_write> capacities: array<f32>; // Each node has its 1/g from when it was last dry.
var<storage, read_write> fills: array<f32>;

// A dry node absorbs γ u, and follows any change of its capacity. The solve has turned a wet node's excess into
// pressure, so that is left just full.
fn absorbFluid(index: u32) {
  let w = excess[index];
  let capacity = capacityAt(cellAt(index), clock.time + clock.dt);
  let isDry = (w < 0) & (source[index] > 0);
  excess[index] = select(0, w + relaxation.gamma * pressures[index] - (capacity - capacities[index]), isDry);
  capacities[index] = select(capacities[index], capacity, isDry);
  if (isDry & (capacity < 0)) {
    raiseFault(NOT_POSITIVE);
  }
  // The source is always wet, so the run never vanishes.
  if (index == 0) {
    markPresent();
  }
}

// An invalid g does no harm on a wet node. On a dry one it is refused before the first step.
fn initialiseCapacity(index: u32) {
  let capacity = capacityAt(cellAt(index), clock.time);
  capacities[index] = select(1, capacity, capacity > 0);
}

// The fill is 1 + g w, which is 0 on an empty node and 1 on a full one.
fn fillFromExcess(index: u32) {
  fills[index] = max(0, 1 + excess[index] / capacities[index]);
}

fn excessFromFill(index: u32) {
  excess[index] = select((fills[index] - 1) * capacities[index], 0, source[index] <= 0);
}
