// Puts the ends and the middle of each panel of a contour on the level set of the gathered heat. Straight panels would
// cut a sliver off in every step, and that error is larger than the method's own.
#include "lib/threshold.wgsl"
#include "models/curvature/nufft-mbo/plane/heat.wgsl"

var<uniform> threshold: Threshold;

fn depthAt(index: u32) -> f32 {
  return heatOnNode(index) - threshold.value;
}

fn crossingOn(edge: Edge) -> vec2f {
  let lowIsInside = edge.lowLevel >= 0;
  let inside = select(edge.high, edge.low, lowIsInside);
  let outward = select(edge.low, edge.high, lowIsInside) - inside;
  let guess = max(edge.lowLevel, edge.highLevel) / abs(edge.lowLevel - edge.highLevel);
  return inside + outward * crossingOnRay(inside, outward, threshold.value, vec2f(0, 1), guess);
}

fn middleBetween(start: vec2f, end: vec2f) -> vec2f {
  let middle = (start + end) / 2;
  let chord = distance(start, end);
  let outward = vec2f(end.y - start.y, start.x - end.x) / max(chord, 1e-20);
  return middle + outward * crossingOnRay(middle, outward, threshold.value, vec2f(-chord, chord) / 2, 0);
}
