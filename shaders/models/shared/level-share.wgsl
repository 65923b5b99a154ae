// The share of a cell that is inside a level set.
#include "lib/ramp.wgsl"
#include "ops/level-set/levels.wgsl"

// The slope is taken to lie within `slopes`. The ramp adds a twelfth of the curvature to the volume, so that is taken off.
fn fractionOfLevelSet(cell: vec3i, slopes: vec2f) -> f32 {
  let distance = levelSet[indexOf(cell)] / clamp(length(gradientAt(cell)), slopes.x, slopes.y);
  if (abs(distance) >= 1.1) {
    return f32(distance < 0);
  }
  return ramp(-distance - curvatureAt(cell) / 12);
}

// The slopes of a level set that is kept near a distance.
const DISTANCE_SLOPES = vec2f(0.7, 2);
