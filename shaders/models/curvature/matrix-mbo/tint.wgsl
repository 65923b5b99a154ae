// A surface has one colour where it holds rotations and another where it holds reflections, with the glyphs on top.
#include "lib/interpolate.wgsl"
#include "models/curvature/matrix-mbo/glyphs.wgsl"

struct Sides {
  rotation: vec3f,
  reflection: vec3f,
  offset: vec3f, // from the body's cells to those of the band
}

var<uniform> sides: Sides;

fn colourAt(onBody: vec3f) -> vec3f {
  let place = onBody + sides.offset;
  let ground = mix(sides.reflection, sides.rotation, smoothstep(0.42, 0.58, interpolated(place)));
  let anchor = anchorAt(place);
  let glyph = glyphAt(place, anchor, columnsAt(anchor), 0.16, 0.08);
  return mix(ground, glyph.rgb, glyph.a);
}
