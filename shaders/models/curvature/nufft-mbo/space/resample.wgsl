// Carries a level set over to another grid.
#include "lib/grid.wgsl"
#include "models/curvature/nufft-mbo/common/ray.wgsl"
#include "models/curvature/nufft-mbo/space/drawn.wgsl"

struct Move {
  first: vec3f, // The new grid's first cell is here on the old.
  step: f32,
}

var<uniform> carry: Move;
var<storage, read_write> levelSet: array<f32>;

fn resampleCell(index: u32) {
  levelSet[index] = -heatAt((carry.first + carry.step * vec3f(cellAt(index))) / REFINEMENT).value / carry.step;
}
