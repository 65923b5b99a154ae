// This layer of a 2D picture draws the glyphs.

#include "models/curvature/matrix-mbo/glyphs.wgsl"
#include "ops/picture/view.wgsl"

fn paintTile(tile: u32) {
  for (var index = 0u; index < TILE * TILE; index++) {
    let pixel = pixelInTile(cornerOfTile(tile), index);
    let place = vec3f(placeOf(pixel), 0);
    let anchor = anchorAt(place);
    if (isInBox(place.xy) && length((place - anchor.place) * grid.spacing) < 1.05 * anchor.radius) {
      let blur = view.pixel.x * grid.spacing.x / anchor.radius;
      let glyph = glyphAt(place, anchor, columnsAt(anchor), 0.12, blur);
      pixels[slotOf(pixel)] = pack4x8unorm(over(vec4f(glyph.rgb, 1), glyph.a, unpack4x8unorm(pixels[slotOf(pixel)])));
    }
  }
}
