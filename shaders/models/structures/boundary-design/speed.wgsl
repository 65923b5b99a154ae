// The speed of the edge from its stress.
#include "lib/grid.wgsl"

var<uniform> thresholds: vec3f; // s1, s2 and s3
var<storage, read> stresses: array<vec2f>; // of each node, and of the free edge beside it or else -1

fn rise(t: f32) -> f32 {
  return (1 - cos(3.1415926 * saturate(t))) / 2;
}

// The edge retreats where it is idle, and grows where it is overloaded.
fn seedValue(cell: vec3i) -> f32 {
  let stress = stresses[indexOf(cell)].y;
  let speed = rise(stress / thresholds.x) - 1 + rise((stress - thresholds.y) / max(thresholds.z - thresholds.y, 1e-20));
  return select(0, speed, stress >= 0);
}
