// Gives the level set of one phase, on a grid that is a window into that of the phases.
#include "lib/grid.wgsl"
#include "lib/mixture.wgsl"
#include "lib/ramp.wgsl"

struct Grain {
  first: vec3i,
  label: u32,
  cells: vec3i, // These are the counts of the whole grid.
}

var<uniform> grain: Grain;
var<storage, read> phases: array<vec4u>;

// Two phases each keep this many cells from their wall, so that their surfaces share no point.
const INSET = 0.005;

fn depthAt(index: u32) -> f32 {
  let cell = grain.first + cellAt(index);
  let here = unpackMixture(phases[(cell.z * grain.cells.y + cell.y) * grain.cells.x + cell.x]);
  let own = fractionOf(here, grain.label);
  let largestOther = largestOf(select(here.fractions, vec4f(0), here.labels == vec4u(grain.label)));
  return inverseRamp(own / (own + largestOther)) - INSET;
}
