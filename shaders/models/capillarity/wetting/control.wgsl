// Sets the volume of each step, and moves down the ladder of time steps as the drop comes to rest on each rung.
#include "lib/progress.wgsl"

struct Course {
  rung: u32, // past the last, the run is over
  phase: u32, // the steps into the cycle of the volume
}

struct Schedule {
  volume: f32,
  swing: f32,
  period: u32,
  rungs: u32,
  thisRung: u32,
}

var<uniform> schedule: Schedule;
var<storage, read_write> course: Course;
var<storage, read_write> goal: f32;
var<storage, read_write> moved: u32;
var<storage, read_write> gate: u32;

// The volume grows for half a period and shrinks for the other half, at a steady rate.
fn beginStep(item: u32) {
  course.phase = select((course.phase + 1) % schedule.period, 0, schedule.swing == 0);
  goal = schedule.volume * (1 + schedule.swing * (1 - abs(1 - 2 * f32(course.phase) / f32(schedule.period))));
  moved = 0;
}

fn openRung(item: u32) {
  gate = u32(course.rung == schedule.thisRung);
}

fn endStep(item: u32) {
  if (moved == 0 && schedule.swing == 0) {
    course.rung = min(course.rung + 1, schedule.rungs);
  }
  if (course.rung == schedule.rungs) {
    markConverged();
  }
}
