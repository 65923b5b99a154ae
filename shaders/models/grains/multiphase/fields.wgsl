// Turns the mixtures into plain fields, for the colour map and for files.
#include "lib/mixture.wgsl"
#include "models/grains/multiphase/pressure.wgsl"

struct Units {
  cellSize: f32,
}

var<uniform> units: Units;
var<storage, read> phases: array<vec4u>;
var<storage, read_write> values: array<f32>;

fn showPhase(index: u32) {
  values[index] = f32(ownerOf(unpackMixture(phases[index])));
}

fn showPainted(index: u32) {
  values[index] = 1 - fractionOf(unpackMixture(phases[index]), 0);
}

fn showPressure(index: u32) {
  let here = unpackMixture(phases[index]);
  var pressure = 0.0;
  @unroll for (var k = 0; k < 4; k++) {
    pressure += here.fractions[k] * pressureAt(index, here.labels[k]);
  }
  values[index] = pressure / units.cellSize;
}
