// The pictures in 2D and in 3D are both made from these.
#include "lib/mixture.wgsl"

struct Walls {
  colour: vec4f,
  width: f32,
}

var<uniform> walls: Walls;
var<storage, read> fills: array<vec4f>;
var<storage, read> phases: array<vec4u>;

// The first fill is that of a plain body. The phases from 1 take the others, over and over.
fn fillOfPhase(label: u32) -> vec4f {
  return fills[1 + (label - 1) % (arrayLength(&fills) - 1)];
}
