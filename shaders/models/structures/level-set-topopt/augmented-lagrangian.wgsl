// The augmented Lagrangian of the volume, whose target moves gently from where the design began, and the step's size.
#include "models/structures/level-set-topopt/schedule.wgsl"

struct Plan {
  roomVolume: f32,
  fraction: f32,
  rate: f32, // of the target, in a step
  iterations: u32,
}

var<uniform> plan: Plan;
var<uniform> volume: f32;
var<storage, read_write> course: Course;
var<storage, read_write> isDone: u32;

const PENALTY = 20.0;
const LEARNING = 2.0;
const LEAST_PRICE = 0.01;
// From this share of the iterations on, the step shrinks. The target is reached a little before.
const SETTLING_FROM = 0.6;
const DECAY = 0.97;

fn steer(item: u32) {
  let fraction = volume / plan.roomVolume;
  if (course.iteration == 0) {
    course.startVolume = fraction;
  }
  let way = plan.fraction - course.startVolume;
  let rate = max(plan.rate, abs(way) / ((SETTLING_FROM - 0.05) * f32(plan.iterations)));
  let excess = fraction - (course.startVolume + sign(way) * min(abs(way), f32(course.iteration + 1) * rate));
  course.price = max(course.multiplier + PENALTY * excess, LEAST_PRICE);
  course.multiplier = max(course.multiplier + LEARNING * excess, LEAST_PRICE);
  course.redistances = course.iteration % 2;
}

fn finish(item: u32) {
  course.redistances = 0;
  course.step *= select(1, DECAY, f32(course.iteration) >= SETTLING_FROM * f32(plan.iterations));
  course.iteration++;
  isDone = u32(course.iteration >= plan.iterations);
}
