#include "models/curvature/pum-level-set/ranks.wgsl"

fn copies(index: u32) -> u32 {
  var isHeld = false;
  for (var which = 0; which < 4; which++) {
    isHeld |= isInBand(holderOf(nodeAt(index), which));
  }
  return u32(isHeld);
}
