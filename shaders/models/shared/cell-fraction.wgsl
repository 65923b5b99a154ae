// The volume fraction of a cell that is inside a level set.
#include "lib/ramp.wgsl"
#include "ops/level-set/levels.wgsl"

// The gradient of a level set that is kept near a signed distance has a length within this range.
const DISTANCE_SLOPES = vec2f(0.7, 2);

// The distance to the front is φ / |∇φ|, with |∇φ| clamped to `slopeRange`. The ramp would add a twelfth of the
// curvature to the volume, so that is taken off.
fn fractionOfLevelSet(cell: vec3i, slopeRange: vec2f) -> f32 {
  let distance = levelSet[indexOf(cell)] / clamp(length(gradientAt(cell)), slopeRange.x, slopeRange.y);
  if (abs(distance) >= 1.1) {
    return f32(distance < 0);
  }
  return ramp(-distance - curvatureAt(cell) / 12);
}
