// Sets the volume of each step, and halves the time step whenever the drop has come to rest.
#include "lib/progress.wgsl"

struct Schedule {
  timeStepLevel: u32, // The time step is dt / 2^timeStepLevel. At levelCount the run has converged.
  cycleStep: u32, // This many steps of the volume's present cycle have been taken.
}

struct Plan {
  volume: f32, // This is the painted volume, in cells.
  swing: f32, // The volume grows by this fraction of itself in each cycle, and shrinks again.
  period: u32, // A cycle takes this many steps.
  levelCount: u32, // This is the number of lengths of time step, which is one more than the halvings.
}

struct GatedLevel {
  index: u32,
}

var<uniform> plan: Plan;
var<uniform> gatedLevel: GatedLevel;
var<storage, read_write> schedule: Schedule;
var<storage, read_write> targetVolume: f32;
var<storage, read_write> hasChanged: u32;
var<storage, read_write> gate: u32;

// The volume grows at a steady rate for half a period, and shrinks for the other half.
fn setTargetVolume(item: u32) {
  schedule.cycleStep = select((schedule.cycleStep + 1) % plan.period, 0, plan.swing == 0);
  targetVolume = plan.volume * (1 + plan.swing * (1 - abs(1 - 2 * f32(schedule.cycleStep) / f32(plan.period))));
  hasChanged = 0;
}

fn openGateIfCurrent(item: u32) {
  gate = u32(schedule.timeStepLevel == gatedLevel.index);
}

fn halveTimeStepIfAtRest(item: u32) {
  if (hasChanged == 0 && plan.swing == 0) {
    schedule.timeStepLevel = min(schedule.timeStepLevel + 1, plan.levelCount);
  }
  if (schedule.timeStepLevel == plan.levelCount) {
    markConverged();
  }
}
