// Finds the pressure at every node, for the field `pressure`: as solved for, or as a Dirichlet condition gives it.
#include "ops/solve/poisson/cut-cells.wgsl"

struct Units {
  scale: f32, // The solver's pressure is multiplied by this.
}

var<uniform> units: Units;
var<storage, read> pressures: array<f32>;
var<storage, read_write> shown: array<f32>;

fn showPressure(index: u32) {
  let isInSet = dirichletLevelSets(index) >= vec2f(0);
  let given = dirichletValues(index);
  shown[index] = units.scale * select(select(pressures[index], given[1], isInSet[1]), given[0], isInSet[0]);
}
