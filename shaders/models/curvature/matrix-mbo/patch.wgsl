// The part of a surface that holds rotations, as a shell. A weight falls with the distance from the surface.
#include "lib/grid.wgsl"

struct Shell {
  weight: f32, // at its faces
}

var<uniform> shell: Shell;
var<storage, read> fractions: array<f32>;
var<storage, read> weights: array<u32>;

fn levelAt(index: u32) -> f32 {
  return min(fractions[index] - 0.5, f32(weights[index]) / shell.weight - 1);
}
