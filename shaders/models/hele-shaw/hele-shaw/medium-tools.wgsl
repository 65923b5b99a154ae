// Painting, checking and showing the medium.
#include "lib/clock.wgsl"
#include "models/hele-shaw/hele-shaw/medium.wgsl"

struct Patch {
  cover: f32, // 0 erases
  capacity: f32,
}

var<uniform> newPatch: Patch;
var<uniform> clock: Clock;
var<storage, read> shares: array<f32>;
var<storage, read_write> paintedPatches: array<vec2f>;
var<storage, read_write> shown: array<f32>;

fn paintPatch(index: u32) {
  let mixed = mix(paintedPatches[index], newPatch.cover * vec2f(1, newPatch.capacity), shares[index]);
  paintedPatches[index] = vec2f(select(mixed.x, 1, mixed.x > 0.9999), mixed.y);
}

fn showPatches(index: u32) {
  shown[index] = patches[index].x;
}

fn showCoefficient(index: u32) {
  shown[index] = max(0, 1 / capacityAt(cellAt(index), clock.time));
}

// Their maxima are one more than the index of a dry node whose coefficient is not valid, and the range of the coefficient.
fn term(index: u32) -> vec4f {
  let g = 1 / capacityAt(cellAt(index), clock.time);
  return vec4f(select(0, f32(index + 1), g < 0 && shares[index] < 1), g, -max(g, 0), 0);
}
