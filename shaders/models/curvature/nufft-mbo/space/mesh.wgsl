// Puts the corners and the middles of each triangle on the level set. Flat triangles would cut a sliver off in every
// step. Two that share a corner or a side find the same point for it.
#include "models/curvature/nufft-mbo/space/triangle.wgsl"
#include "ops/surface/cubes.wgsl"

var<storage, read_write> triangles: array<Triangle>;

// This is the side of a marching cube, in node spacings.
const CUBE = f32(STRIDE) / REFINEMENT;

fn cornerOn(edge: Edge) -> vec3f {
  let lowIsInside = edge.lowLevel >= 0;
  let inside = CUBE * positionOfNode(edge.node + i32(!lowIsInside) * unitStep(edge.axis));
  let outward = select(-CUBE, CUBE, lowIsInside) * vec3f(unitStep(edge.axis));
  let guess = max(edge.lowLevel, edge.highLevel) / abs(edge.lowLevel - edge.highLevel);
  return inside + outward * clamp(crossingOnRay(inside, outward, threshold.value, vec2f(0, 1), guess), 1e-4, 1 - 1e-4);
}

fn placeCorner(item: u32) {
  let edge = edgeOf(listedTriangle(item / 3), item % 3);
  triangles[item / 3].corners[item % 3] = Node(cornerOn(edge), numberOf(edge));
}

fn placeMiddle(item: u32) {
  let start = triangles[item / 3].corners[item % 3].position;
  let end = triangles[item / 3].corners[(item + 1) % 3].position;
  let middle = (start + end) / 2;
  let heat = heatAt(middle);
  let steepness = max(length(heat.gradient), 1e-10);
  let outward = -heat.gradient / steepness;
  let reach = min(CUBE, distance(start, end)) / 2;
  let guess = clamp((heat.value - threshold.value) / steepness, -reach, reach);
  let crossing = crossingOnRay(middle, outward, threshold.value, vec2f(-reach, reach), guess);
  triangles[item / 3].middles[item % 3] = middle + outward * crossing;
}
