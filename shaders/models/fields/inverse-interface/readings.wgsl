// Readings from a potential on a grid that is twice as fine, with uniform noise.
#include "lib/grid.wgsl"
#include "lib/hash.wgsl"

struct Noise {
  level: f32,
  seed: u32,
}

var<uniform> noise: Noise;
var<uniform> largest: f32;
var<storage, read> finer: array<vec2f>;
var<storage, read_write> readings: array<f32>;

fn term(index: u32) -> vec4f {
  return vec4f(abs(finer[index].x));
}

// The mean of a harmonic function over four cells is its value between them, to fourth order.
fn readCell(index: u32) {
  let row = 2 * grid.cells.x;
  let first = 2 * (cellAt(index).y * row + cellAt(index).x);
  let mean = (finer[first] + finer[first + 1] + finer[first + row] + finer[first + row + 1]).x / 4;
  let random = f32(hashOf(hashOf(noise.seed + 0x9e3779b9u) + index) >> 8) / 8388608 - 1;
  readings[index] = mean + noise.level * largest * random;
}
