// These functions place a contour's panels by linear interpolation.

fn crossingOn(edge: Edge) -> vec2f {
  return edge.low + (edge.high - edge.low) * (edge.lowLevel / (edge.lowLevel - edge.highLevel));
}

fn middleBetween(start: vec2f, end: vec2f) -> vec2f {
  return (start + end) / 2;
}
