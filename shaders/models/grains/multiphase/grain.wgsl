// The level set of one phase, on a grid that is a window into that of the phases.
#include "lib/grid.wgsl"
#include "lib/mixture.wgsl"
#include "lib/ramp.wgsl"

struct Grain {
  first: vec3i,
  label: u32,
  cells: vec3i, // of the whole grid
}

var<uniform> grain: Grain;
var<storage, read> phases: array<vec4u>;

// In cells. Two phases each keep this far from their wall, so that their surfaces share no point.
const INSET = 0.005;

fn levelAt(index: u32) -> f32 {
  let cell = grain.first + cellAt(index);
  let here = unpackMixture(phases[(cell.z * grain.cells.y + cell.y) * grain.cells.x + cell.x]);
  let own = shareOf(here, grain.label);
  return inverseRamp(own / (own + largestOf(select(here.fractions, vec4f(0), here.labels == vec4u(grain.label))))) - INSET;
}
