// The update of the densities.
#include "models/structures/optimisation/optimality-criteria.wgsl"
#include "models/structures/density-topopt/continuation.wgsl"

var<uniform> course: Course;
var<uniform> worth: vec2f; // the sums of x times the gain, and of x times the volume
var<storage, read> limits: array<vec4f>;
var<storage, read> design: array<f32>;
var<storage, read> gains: array<vec2f>;
var<storage, read_write> next: array<f32>;

// Below this a density could never grow again.
const LEAST = 1e-12;

// The new x, and its derivative by the level.
fn updated(index: u32) -> vec2f {
  let x = design[index];
  let gain = gains[index];
  let ratio = max(gain.x, 0) / max(worth.x, 1e-30) * worth.y / max(gain.y, 1e-20);
  let limit = select(0, min(MOVE, 0.4 / course.solvedSharpness), limits[index].y > limits[index].x);
  return byCriteria(x, ratio, 0.5, max(min(x, LEAST), x - limit), min(1, x + limit));
}

// By TERMS: the worth of the design; the volume after the update, less its part that does not depend on x, and its
// derivative; or, making the update, its size.
fn term(index: u32) -> vec4f {
  if (TERMS == 0) {
    return vec4f(design[index] * max(gains[index], vec2f(0)), 0, 0);
  }
  let x = updated(index);
  if (TERMS == 1) {
    return vec4f(gains[index].y * x, 0, 0);
  }
  next[index] = x.x;
  return vec4f(abs(x.x - design[index]), 0, 0, 0);
}
