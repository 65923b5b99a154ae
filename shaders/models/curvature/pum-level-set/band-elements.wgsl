// A compaction with this keeps the band's elements.
#include "models/curvature/pum-level-set/band.wgsl"

fn copies(index: u32) -> u32 {
  return u32(isInBand(elementAt(index)));
}
