// The speed of a region that repels itself, or keeps its volume, or both.
#include "lib/clock.wgsl"
#include "lib/place.wgsl"
#include "ops/level-set/levels.wgsl"

struct Drop {
  repulsion: f32,
  curvature: f32, // its weight, over the length of a cell
  volume: f32, // to keep, in cells
  recovery: f32, // the speed that makes up for a lost layer, one cell thick
}

var<uniform> drop: Drop;
var<uniform> now: Clock;
var<uniform> totals: vec3f;
var<storage, read> fractions: array<f32>;
var<storage, read_write> pushes: array<f32>; // the potential, until it becomes the speed that is added

fn repulsionAt(index: u32) -> f32 {
  return -drop.repulsion * pushes[index];
}

// The volume, the size of the front, and the integral over that of its speed without the pressure.
fn dropTerm(index: u32) -> vec4f {
  let cell = cellAt(index);
  var term = vec4f(fractions[index], 0, 0, 0);
  if (abs(levelSet[index]) < 2) {
    let steepness = length(gradientAt(cell));
    let speed = (normalSpeed(pointOf(cell), now.time) + repulsionAt(index)) * steepness - drop.curvature * bendingAt(cell);
    term += (2 - abs(levelSet[index])) / 4 * vec4f(0, steepness, speed, 0);
  }
  return term;
}

fn pushCell(index: u32) {
  let pressure = (drop.recovery * (drop.volume - totals.x) - totals.z) / max(totals.y, 1);
  pushes[index] = repulsionAt(index) + select(0, pressure, KEEPS_VOLUME);
}

fn speedAt(cell: vec3i, t: f32) -> f32 {
  return normalSpeed(pointOf(cell), t) + pushes[indexOf(cell)];
}
