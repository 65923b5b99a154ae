// A panel is an arc of a boundary: the parabola through three points, with the inside on its left.
// Panels that meet give their common joint the same number.
struct Panel {
  start: vec2f,
  middle: vec2f,
  end: vec2f,
  startJoint: u32,
  endJoint: u32,
}

// The bulge runs from the middle of the chord to the middle of the arc.
fn bulgeOf(panel: Panel) -> vec2f {
  return ((panel.middle - panel.start) + (panel.middle - panel.end)) / 2;
}

// The parameter t runs from 0 to 1.
fn pointOn(panel: Panel, t: f32) -> vec2f {
  return panel.start + (t * (panel.end - panel.start) + 4 * t * (1 - t) * bulgeOf(panel));
}

fn velocityOn(panel: Panel, t: f32) -> vec2f {
  return panel.end - panel.start + (4 - 8 * t) * bulgeOf(panel);
}

fn crossOf(a: vec2f, b: vec2f) -> f32 {
  return a.x * b.y - a.y * b.x;
}

// A panel's part of the enclosed area is the triangle from the origin, and the sliver beyond the chord.
fn areaOf(panel: Panel) -> f32 {
  return crossOf(panel.start / 2 + bulgeOf(panel) * 2 / 3, panel.end - panel.start);
}
