// Takes Runge-Kutta stages of the level-set equation φ_t + v·∇φ + (F - b κ) |∇φ| = 0, and finds its CFL bound. The caller
// defines the velocity v as `velocityAt` and the normal speed F as `speedAt`, in the domain's units.
#include "lib/clock.wgsl"
#include "ops/level-set/band.wgsl"
#include "ops/level-set/upwind.wgsl"

struct Law {
  cellsPerUnit: f32,
  curvature: f32, // This is b, in cell units.
  courant: f32,
  minRate: f32, // This is 1 over the longest sub-step that is allowed.
}

// A stage takes an Euler step, and then averages the result with the level set from before the first stage.
struct Stage {
  oldWeight: f32,
  timeFraction: f32, // The motion is evaluated this far into the sub-step.
}

// The front crosses this many cells in unit time.
struct CrossingRates {
  summedOverAxes: f32, // This bounds the time step.
  alongPath: f32,
}

var<uniform> law: Law;
var<uniform> stage: Stage;
var<uniform> clock: Clock;
var<storage, read> old: array<f32>;
var<storage, read_write> advanced: array<f32>;

fn timeDerivativeAt(cell: vec3i, t: f32) -> f32 {
  var derivative = 0.0;
  if (HAS_VELOCITY) {
    let velocity = law.cellsPerUnit * velocityAt(cell, t);
    @unroll for (var axis = 0; axis < DIMENSIONS; axis++) {
      let upwindSide = select(1, -1, velocity[axis] > 0);
      derivative -= velocity[axis] * slopeFrom(cell, axis, upwindSide);
    }
  }
  if (HAS_SPEED) {
    let speed = law.cellsPerUnit * speedAt(cell, t);
    derivative -= speed * upwindSteepness(cell, speed);
  }
  if (HAS_CURVATURE) {
    derivative += law.curvature * bendingAt(cell);
  }
  return derivative;
}

fn stageResult(cell: vec3i, oldValue: f32) -> f32 {
  let time = clock.time + stage.timeFraction * clock.dt;
  let euler = levelSet[indexOf(cell)] + clock.dt * timeDerivativeAt(cell, time);
  return clamp(euler + stage.oldWeight * (oldValue - euler), -BAND_WIDTH, BAND_WIDTH);
}

fn takeStage(item: u32) {
  let cell = bandCell(item);
  if (isInGrid(cell)) {
    advanced[indexOf(cell)] = stageResult(cell, old[indexOf(cell)]);
  }
}

// The last stage overwrites the old level set in place.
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

fn crossingRates(cell: vec3i, t: f32) -> CrossingRates {
  let perCell = select(vec3f(0), 1 / grid.spacing, isAxis());
  let velocity = select(vec3f(0), abs(velocityAt(cell, t)), HAS_VELOCITY);
  let speed = select(0, abs(speedAt(cell, t)), HAS_SPEED);
  return CrossingRates(
    law.cellsPerUnit * (dot(velocity, perCell) + speed * length(perCell)),
    law.cellsPerUnit * (length(velocity) + speed),
  );
}

// The maxima of these terms are the `AdvectionBounds` of odometer.wgsl. A motion that varies in time may be at rest just
// now, so it is also sampled at the middle and the end of the step.
fn term(item: u32) -> vec4f {
  const overflowed = 3e38;
  let cell = min(bandCell(item), grid.cells - 1);
  var rate = 0.0;
  var speed = 0.0;
  for (var sample = 0; sample < select(1, 3, UNSTEADY); sample++) {
    let sampled = crossingRates(cell, clock.time + f32(sample) * clock.remaining / 2);
    let isFinite = sampled.summedOverAxes < 1e37 && rate < 1e37;
    rate = select(overflowed, max(rate, sampled.summedOverAxes), isFinite);
    speed = select(overflowed, max(speed, sampled.alongPath), isFinite);
  }
  if (HAS_CURVATURE) {
    let perSquare = select(vec3f(0), 1 / (grid.spacing * grid.spacing), isAxis());
    let isAtFront = abs(levelSet[indexOf(cell)]) < 1;
    rate += law.curvature * dot(perSquare, vec3f(2));
    speed += law.curvature * select(0, abs(bendingAt(cell)), isAtFront);
  }
  return vec4f(max(rate / law.courant, law.minRate), speed, 0, 0);
}
