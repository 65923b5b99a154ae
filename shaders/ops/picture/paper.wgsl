// The lowest layer is a box of one colour on a surround of another.
#include "ops/picture/view.wgsl"

struct Paper {
  inside: vec4f,
  outside: vec4f,
}

var<uniform> paper: Paper;

fn paintTile(tile: u32) {
  let corner = cornerOfTile(tile);
  let inside = pack4x8unorm(paper.inside);
  let outside = pack4x8unorm(paper.outside);
  for (var index = 0u; index < TILE * TILE; index++) {
    let pixel = pixelInTile(corner, index);
    pixels[slotOf(pixel)] = select(outside, inside, isInBox(placeOf(pixel)));
  }
}
