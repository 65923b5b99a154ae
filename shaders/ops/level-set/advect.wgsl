// Runge-Kutta stages of the level-set equation, and the bounds that choose their length.
#include "lib/clock.wgsl"
#include "ops/level-set/band.wgsl"
#include "ops/level-set/upwind.wgsl"

struct Law {
  perUnit: f32, // cells in a unit of length
  curvature: f32, // its weight, in cell units
  courant: f32,
  leastRate: f32,
}

struct Stage {
  keep: f32,
  when: f32,
}

var<uniform> law: Law;
var<uniform> stage: Stage;
var<uniform> clock: Clock;
var<storage, read> old: array<f32>;
var<storage, read_write> advanced: array<f32>;

fn changeAt(cell: vec3i, t: f32) -> f32 {
  var change = 0.0;
  if (HAS_VELOCITY) {
    let velocity = law.perUnit * velocityAt(cell, t);
    @unroll for (var axis = 0; axis < DIMENSIONS; axis++) {
      change -= velocity[axis] * slopeFrom(cell, axis, select(1, -1, velocity[axis] > 0));
    }
  }
  if (HAS_SPEED) {
    let speed = law.perUnit * speedAt(cell, t);
    change -= speed * upwindSteepness(cell, speed);
  }
  if (HAS_CURVATURE) {
    change += law.curvature * bendingAt(cell);
  }
  return change;
}

fn stageResult(cell: vec3i, before: f32) -> f32 {
  let moved = levelSet[indexOf(cell)] + clock.dt * changeAt(cell, clock.time + stage.when * clock.dt);
  return clamp(moved + stage.keep * (before - moved), -BAND_WIDTH, BAND_WIDTH);
}

fn takeStage(item: u32) {
  let cell = bandCell(item);
  if (isInGrid(cell)) {
    advanced[indexOf(cell)] = stageResult(cell, old[indexOf(cell)]);
  }
}

// The old level set is overwritten where it stands.
fn takeLastStage(item: u32) {
  let cell = bandCell(item);
  if (isInGrid(cell)) {
    advanced[indexOf(cell)] = stageResult(cell, advanced[indexOf(cell)]);
  }
}

fn copyBack(item: u32) {
  let cell = bandCell(item);
  if (isInGrid(cell)) {
    advanced[indexOf(cell)] = levelSet[indexOf(cell)];
  }
}

// The cells crossed in unit time: summed over the axes, which bounds the step, and along the way.
fn crossingRates(cell: vec3i, t: f32) -> vec2f {
  let perCell = select(vec3f(0), 1 / grid.spacing, isAxis());
  let velocity = select(vec3f(0), abs(velocityAt(cell, t)), HAS_VELOCITY);
  let speed = select(0, abs(speedAt(cell, t)), HAS_SPEED);
  return law.perUnit * vec2f(dot(velocity, perCell) + speed * length(perCell), length(velocity) + speed);
}

// A law that varies in time may be at rest just now, so the middle and the end of the step are asked too.
fn term(item: u32) -> vec4f {
  let cell = min(bandCell(item), grid.cells - 1);
  var rates = vec2f(0);
  for (var sample = 0; sample < select(1, 3, UNSTEADY); sample++) {
    let now = crossingRates(cell, clock.time + f32(sample) * clock.remaining / 2);
    rates = select(vec2f(3e38), max(rates, now), now.x < 1e37 && rates.x < 1e37);
  }
  if (HAS_CURVATURE) {
    let perSquare = select(vec3f(0), 1 / (grid.spacing * grid.spacing), isAxis());
    let isAtFront = abs(levelSet[indexOf(cell)]) < 1;
    rates += law.curvature * vec2f(dot(perSquare, vec3f(2)), select(0, abs(bendingAt(cell)), isAtFront));
  }
  return vec4f(max(rates.x / law.courant, law.leastRate), rates.y, 0, 0);
}
