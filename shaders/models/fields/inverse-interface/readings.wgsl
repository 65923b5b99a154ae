// Makes synthetic readings from a potential on a grid that is twice as fine, and adds uniform noise.
#include "lib/grid.wgsl"
#include "lib/hash.wgsl"

struct Noise {
  amplitude: f32, // This is relative to the largest potential.
  seed: u32,
}

var<uniform> noise: Noise;
var<uniform> maxPotential: f32;
// The potential is the first lane of each of these.
var<storage, read> finePotentials: array<vec2f>;
var<storage, read_write> readings: array<f32>;

// The maximum of these terms is `maxPotential`.
fn term(index: u32) -> vec4f {
  return vec4f(abs(finePotentials[index].x));
}

// The mean of a harmonic function over four cells is its value between them, to fourth order.
fn takeReading(index: u32) {
  let rowLength = 2 * grid.cells.x;
  let below = 2 * (cellAt(index).y * rowLength + cellAt(index).x);
  let above = below + rowLength;
  let mean = (finePotentials[below].x + finePotentials[below + 1].x + finePotentials[above].x + finePotentials[above + 1].x) / 4;
  // The top 24 bits of the hash make a number from -1 to 1.
  let random = f32(hashOf(hashOf(noise.seed + 0x9e3779b9u) + index) >> 8) / 8388608 - 1;
  readings[index] = mean + noise.amplitude * maxPotential * random;
}
