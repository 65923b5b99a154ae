// The pressure everywhere: as solved, or as given.
#include "ops/solve/cut-cells.wgsl"

struct Units {
  scale: f32,
}

var<uniform> units: Units;
var<storage, read> pressures: array<f32>;
var<storage, read_write> whole: array<f32>;

fn fillPressure(index: u32) {
  let isGiven = setLevels(index) >= vec2f(0);
  let given = setValues(index);
  whole[index] = units.scale * select(select(pressures[index], given.y, isGiven.y), given.x, isGiven.x);
}
