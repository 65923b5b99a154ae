#include "lib/clock.wgsl"
#include "lib/progress.wgsl"

struct Epoch {
  time: f32,
  dt: f32,
}

var<uniform> epoch: Epoch;
var<uniform> rate: f32;
var<storage, read_write> clock: Clock;

fn beginStep(item: u32) {
  clock = Clock(1, 0, clock.steps + 1, epoch.time + f32(clock.steps) * epoch.dt, epoch.dt, epoch.dt);
}

// What remains is cut into equal parts, so that no sliver is left for last.
fn chooseSubstep(item: u32) {
  if (clock.running == 0) {
    return;
  }
  let parts = max(1, ceil(clock.remaining * rate));
  if (!(rate < 1e37)) {
    raiseFault(NOT_FINITE);
  } else if (f32(clock.substeps) + parts > MAX_SUBSTEPS) {
    raiseFault(TOO_MANY_SUBSTEPS);
  }
  clock.dt = select(select(clock.remaining / parts, clock.remaining, parts == 1), 0, hasFailed());
}

fn endSubstep(item: u32) {
  if (clock.running == 0) {
    return;
  }
  clock.running = u32(clock.dt < clock.remaining && !hasFailed());
  clock.substeps++;
  clock.time += clock.dt;
  clock.remaining -= clock.dt;
}
