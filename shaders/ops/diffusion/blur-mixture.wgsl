// Convolves every phase at once with an even kernel along AXIS. Near cells come first, so that their phases get the slots.
#include "lib/grid.wgsl"
#include "lib/mixture.wgsl"

struct Taps {
  radius: i32,
}

var<uniform> taps: Taps;
var<storage, read> weights: array<f32>;
var<storage, read> source: array<vec4u>;
var<storage, read_write> destination: array<vec4u>;

fn blurCell(index: u32) {
  let cell = cellAt(index);
  var total = unpackMixture(source[index]);
  total.fractions *= weights[0];
  for (var distance = 1; distance <= taps.radius; distance++) {
    let weight = weights[distance];
    total = addMixture(total, unpackMixture(source[indexBeside(cell, AXIS, -distance)]), weight);
    total = addMixture(total, unpackMixture(source[indexBeside(cell, AXIS, distance)]), weight);
  }
  destination[index] = packMixture(total);
}
