// Gives the speed of a region that repels itself, or keeps its volume, or both.
#include "lib/clock.wgsl"
#include "lib/place.wgsl"
#include "ops/level-set/levels.wgsl"

struct Drop {
  repulsion: f32, // This is γ.
  curvature: f32, // This is the curvature's weight, over the size of a cell.
  volume: f32, // This volume is to be kept, in cells.
  recovery: f32, // This speed, h / (2 dt), makes up for a lost layer one cell thick in two steps.
}

// These are the sums of `frontIntegrals`.
struct Integrals {
  volume: f32,
  frontSize: f32,
  volumeRate: f32, // The volume would grow at this rate without the multiplier.
}

var<uniform> drop: Drop;
var<uniform> now: Clock;
var<uniform> integrals: Integrals;
var<storage, read> fractions: array<f32>;
var<storage, read_write> addedSpeeds: array<f32>; // Until `findAddedSpeed` has run, this is the potential.

fn repulsionAt(index: u32) -> f32 {
  return -drop.repulsion * addedSpeeds[index];
}

// Integrals over the front are sums over the cells near it, weighted by a hat function of the level set.
// With δ(φ) = (2 - |φ|) / 4, the size of the front is Σ δ |∇φ|, and the volume grows at Σ δ (F - γ v - b κ) |∇φ|.
// Here v is the potential, and `bendingAt` gives κ |∇φ|.
fn frontIntegrals(index: u32) -> vec4f {
  let cell = cellAt(index);
  var terms = vec4f(fractions[index], 0, 0, 0);
  if (abs(levelSet[index]) < 2) {
    let gradientNorm = length(gradientAt(cell));
    let outward = normalSpeed(pointOf(cell), now.time) + repulsionAt(index);
    let rate = outward * gradientNorm - drop.curvature * bendingAt(cell);
    terms += (2 - abs(levelSet[index])) / 4 * vec4f(0, gradientNorm, rate, 0);
  }
  return terms;
}

// The multiplier cancels the mean speed of the front, and also steers any drift of the volume back.
fn findAddedSpeed(index: u32) {
  let wantedRate = drop.recovery * (drop.volume - integrals.volume);
  let multiplier = (wantedRate - integrals.volumeRate) / max(integrals.frontSize, 1);
  addedSpeeds[index] = repulsionAt(index) + select(0, multiplier, KEEPS_VOLUME);
}

fn speedAt(cell: vec3i, t: f32) -> f32 {
  return normalSpeed(pointOf(cell), t) + addedSpeeds[indexOf(cell)];
}
