// A compaction with this keeps the nodes of the band's elements.
#include "models/curvature/pum-level-set/band.wgsl"

fn copies(index: u32) -> u32 {
  var isKept = false;
  for (var which = 0; which < 4; which++) {
    isKept |= isInBand(elementOfNode(nodeAt(index), which));
  }
  return u32(isKept);
}
