// By the co-area formula, the weights times the slope of the fractions sum to the length of the walls.
#include "lib/grid.wgsl"

var<storage, read> fractions: array<f32>;
var<storage, read> weights: array<u32>;

fn term(index: u32) -> vec4f {
  var slope = vec3f(0);
  @unroll for (var axis = 0; axis < 3; axis++) {
    slope[axis] = fractions[indexBeside(cellAt(index), axis, 1)] - fractions[indexBeside(cellAt(index), axis, -1)];
  }
  return vec4f(f32(weights[index]) * length(slope / (2 * grid.spacing)), 0, 0, 0);
}
