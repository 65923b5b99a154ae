// Sets the volume of each update, sharpens the projection, and says when the design has settled.
#include "models/structures/density-topopt/continuation.wgsl"

struct Plan {
  volume: f32,
  sharpest: f32,
}

var<uniform> plan: Plan;
var<uniform> volume: f32;
var<uniform> worth: vec2f;
var<uniform> change: f32;
var<storage, read_write> course: Course;
var<storage, read_write> goal: f32;
var<storage, read_write> isDone: u32;

const SETTLED = 0.01;
const STEPS_PER_SHARPNESS = 30;

// The filter is linear, so without a projection this meets the volume exactly. With one, each update mends the last.
fn aim(item: u32) {
  course.solvedSharpness = course.sharpness;
  goal = max(0, worth.y + (plan.volume - volume));
}

fn judge(item: u32) {
  course.stepsAtSharpness++;
  let hasSettled = change < SETTLED && abs(plan.volume - volume) < 1e-3 * plan.volume;
  let isDue = hasSettled || (plan.sharpest > 1 && course.stepsAtSharpness >= STEPS_PER_SHARPNESS);
  isDone = u32(isDue && course.sharpness >= plan.sharpest);
  if (isDue && isDone == 0) {
    course = Course(2 * course.sharpness, course.sharpness, 0);
  }
}
