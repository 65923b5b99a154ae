// The method of moving asymptotes (Svanberg, 1987) under one limit. The asymptotes are equally far on both sides of each
// variable. The level, from 0 to 1, stands for the logarithm of the multiplier.
#include "lib/threshold.wgsl"

struct Rule {
  range: vec2f, // of the variables
  reaches: vec2f, // the least and the greatest distance to an asymptote
  multipliers: vec2f, // the logarithms of the least and the greatest
  longest: f32, // of a step
  approach: f32, // the share of the way to an asymptote that a step may take
  convexity: f32,
}

struct Occasion {
  excess: f32, // over the limit
  firstReach: f32, // as a share of the room to move, or 0 to go on from the last
}

struct Memory {
  reach: f32,
  step: f32,
}

var<uniform> rule: Rule;
var<uniform> occasion: Occasion;
var<uniform> level: Threshold;
var<uniform> steepest: vec2f;
var<storage, read> slopes: array<vec2f>; // of the objective and of the limit
var<storage, read_write> variables: array<f32>;
var<storage, read_write> memories: array<Memory>;

struct Move {
  reach: f32,
  step: f32,
  change: vec2f, // of the limit's approximation, and its derivative by the level
}

fn moveOf(index: u32) -> Move {
  let room = clamp(rule.range - select(variables[index], 0, FROM_ZERO), vec2f(-rule.longest), vec2f(rule.longest));
  let wanted = select(memories[index].reach, occasion.firstReach * (room.y - room.x), occasion.firstReach > 0);
  let reach = clamp(wanted, rule.reaches.x, rule.reaches.y);
  let slope = slopes[index];
  let extra = rule.convexity * (abs(slope) + 0.01 * steepest);
  let rising = max(slope, vec2f(0)) + extra;
  let falling = max(-slope, vec2f(0)) + extra;
  let multiplier = exp(mix(rule.multipliers.x, rule.multipliers.y, level.value));
  let a = sqrt(rising.x + multiplier * rising.y + 1e-24);
  let b = sqrt(falling.x + multiplier * falling.y + 1e-24);
  let free = reach * (b - a) / (a + b);
  let step = clamp(free, max(room.x, -rule.approach * reach), min(room.y, rule.approach * reach));
  // The approximation is summed as a difference, which f32 can resolve.
  let nearness = reach / vec2f(reach - step, reach + step);
  let parts = vec2f(rising.y, -falling.y) * nearness;
  let byLogarithm = reach * multiplier * (a / b * falling.y - b / a * rising.y) / ((a + b) * (a + b));
  let derivative = dot(parts, nearness) * byLogarithm * (rule.multipliers.y - rule.multipliers.x);
  return Move(reach, step, vec2f(step * (parts.x + parts.y), select(0, derivative, step == free)));
}

// The steepest slopes, or else the limited quantity over its limit after the step.
fn term(index: u32) -> vec4f {
  if (STEEPEST) {
    return vec4f(abs(slopes[index]), 0, 0);
  }
  return vec4f(moveOf(index).change + vec2f(select(0, 1 + occasion.excess, index == 0), 0), 0, 0);
}

fn takeStep(index: u32) {
  let made = moveOf(index);
  let agreement = made.step * memories[index].step;
  let factor = select(select(1, 0.7, agreement < 0), 1.2, agreement > 0);
  memories[index] = Memory(factor * made.reach, made.step);
  variables[index] = select(variables[index] + made.step, made.step, FROM_ZERO);
}
