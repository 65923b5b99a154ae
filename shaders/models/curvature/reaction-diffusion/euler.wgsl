// Takes an Euler step of u_t = ε Δu - ∇W(u) / ε. What is stored is the weight in u of the wells of
// phases 1 and 2. Those are linear in u, so they diffuse as it does.
#include "lib/grid.wgsl"
#include "lib/progress.wgsl"

// Both rates have been multiplied by the length of the Euler step.
struct Rates {
  diffusion: vec3f, // This is ε / h² along each axis.
  reaction: f32, // This is 1 / ε.
}

var<uniform> rates: Rates;
var<storage, read> first: array<f32>;
var<storage, read> second: array<f32>;
var<storage, read_write> nextFirst: array<f32>;
var<storage, read_write> nextSecond: array<f32>;

// The wells of the triple well are the cube roots of 1: the columns of WELLS for phases 1 and 2, and WELL_OF_ZERO for
// phase 0. The paper rotates them by 45 degrees, which changes nothing, since the equation is the same in any frame.
const WELLS = mat2x2f(-0.5, sqrt(0.75), -0.5, -sqrt(0.75));
const WELL_OF_ZERO = vec2f(1, 0);

fn weightsAt(index: u32) -> vec2f {
  if (THREE_PHASES) {
    return vec2f(first[index], second[index]);
  }
  return vec2f(first[index], 0);
}

fn store(index: u32, weights: vec2f) {
  nextFirst[index] = weights.x;
  if (THREE_PHASES) {
    nextSecond[index] = weights.y;
  }
}

// Gives the slope u^3 - u of the double well, with u = 2 weight - 1, as a change of the weight.
fn doubleWell(weight: f32) -> f32 {
  return 2 * weight * (weight - 1) * (2 * weight - 1);
}

// Gives the gradient of W = |u - a|^2 |u - b|^2 |u - c|^2, as a change of the weights (2 u . well + 1) / 3.
fn tripleWell(weights: vec2f) -> vec2f {
  let u = WELLS * weights + WELL_OF_ZERO * (1 - weights.x - weights.y);
  let offsets = mat3x2f(u - WELL_OF_ZERO, u - WELLS[0], u - WELLS[1]);
  let squares = vec3f(dot(offsets[0], offsets[0]), dot(offsets[1], offsets[1]), dot(offsets[2], offsets[2]));
  let gradient = 2 * (offsets * (squares.yzx * squares.zxy));
  return gradient * WELLS * (2.0 / 3);
}

fn takeEulerStep(index: u32) {
  let cell = cellAt(index);
  let here = weightsAt(index);
  var change = -rates.reaction * vec2f(doubleWell(here.x), 0);
  if (THREE_PHASES) {
    change = -rates.reaction * tripleWell(here);
  }
  @unroll for (var axis = 0; axis < DIMENSIONS; axis++) {
    let behind = weightsAt(indexBeside(cell, axis, -1)) - here;
    let ahead = weightsAt(indexBeside(cell, axis, 1)) - here;
    change += rates.diffusion[axis] * (behind + ahead);
  }
  store(index, here + change);
}

fn copyCell(index: u32) {
  store(index, weightsAt(index));
}

// The run goes on while any cell belongs to phase 1 or 2.
fn markPresentIfOwned(index: u32) {
  let weights = weightsAt(index);
  if (max(weights.x, weights.y) > 1 - weights.x - weights.y) {
    markPresent();
  }
}
