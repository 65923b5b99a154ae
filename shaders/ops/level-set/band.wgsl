// The cells of a level set's band.
#include "ops/basic/tiles.wgsl"

fn bandCell(item: u32) -> vec3i {
  return listedCell(item);
}
