// A model that paints a layer itself defines `fn paintTile(tile: u32)`.
#include "ops/picture/view.wgsl"

fn paintCustomTile(tile: u32) {
  paintTile(tile);
}
