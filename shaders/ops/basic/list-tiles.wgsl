// A tile is listed if the tiles within reach of it have both marks between them.
#include "ops/basic/tiles.wgsl"

struct Listing {
  reach: vec3i, // in tiles
  withFirst: u32,
}

var<uniform> listing: Listing;
var<storage, read> marks: array<u32>;

fn copies(index: u32) -> u32 {
  let tile = tileAt(index);
  var nearby = 0u;
  for (var z = -listing.reach.z; z <= listing.reach.z; z++) {
    for (var y = -listing.reach.y; y <= listing.reach.y; y++) {
      for (var x = -listing.reach.x; x <= listing.reach.x; x++) {
        var near = clamp(tile + vec3i(x, y, z), vec3i(0), tiling.tiles - 1);
        if (PERIODIC) {
          near = (tile + vec3i(x, y, z) + listing.reach * tiling.tiles) % tiling.tiles;
        }
        nearby |= marks[(near.z * tiling.tiles.y + near.y) * tiling.tiles.x + near.x];
      }
    }
  }
  return u32((nearby == (HAS_OUTSIDE | HAS_INSIDE)) | (index < listing.withFirst));
}
