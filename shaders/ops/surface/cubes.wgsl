// Marching cubes triangulates the zero surface of the caller's `fn depthAt(index: u32) -> f32`. The nodes are the cells'
// centres, and a rim of nodes on the sides of the box.
// If CLOSED, a second rim just beyond that is all outside, which caps the surface on the sides.
#include "lib/grid.wgsl"

var<storage, read> cases: array<u32>;
var<storage, read> crossed: array<vec2u>;

const RIMS = 1 + i32(CLOSED);
// Crossings keep this many cells from the nodes, so that no two fall together.
const CLEARANCE = 0.002;

struct CubeTriangle {
  cube: u32,
  edges: u32, // the numbers in the cube of the three edges that it joins, a byte for each
}

// An edge runs from a node along an axis, so all four of its cubes see it alike.
struct Edge {
  node: vec3i,
  axis: u32,
  lowLevel: f32,
  highLevel: f32,
}

fn isBeyondBox(node: vec3i) -> bool {
  return CLOSED & any(vec3u(node + 1) > vec3u(grid.cells + 1));
}

fn levelAtNode(node: vec3i) -> f32 {
  var level = depthAt(indexOf(clamp(node, vec3i(0), grid.cells - 1)));
  if (PERIODIC) {
    level = (level + depthAt(indexOf(foldIntoGrid(node)))) / 2;
  }
  return select(level, -1, isBeyondBox(node));
}

// Positions are in cells, from the middle one.
fn positionOfNode(node: vec3i) -> vec3f {
  let beyond = node - clamp(node, vec3i(-1), grid.cells);
  return clamp(vec3f(node), vec3f(-0.5), vec3f(grid.cells) - 0.5) - vec3f(grid.cells / 2) + 2 * CLEARANCE * vec3f(beyond);
}

fn lowestNode(cube: u32) -> vec3i {
  let cubes = vec3u(grid.cells + 2 * RIMS - 1);
  let row = cube / cubes.x;
  let layer = row / cubes.y;
  return vec3i(vec3u(cube - row * cubes.x, row - layer * cubes.y, layer)) - RIMS;
}

fn cornerOffset(corner: u32) -> vec3i {
  return vec3i((vec3u(corner) >> vec3u(0, 1, 2)) & vec3u(1));
}

// Gives where the cube's triangles are in the table.
fn caseOf(cube: u32) -> u32 {
  let node = lowestNode(cube);
  var inside = 0u;
  @unroll for (var corner = 0; corner < 8; corner++) {
    inside |= u32(levelAtNode(node + cornerOffset(corner)) >= 0) << corner;
  }
  return inside * (MAX_TRIANGLES + 1);
}

fn copies(cube: u32) -> u32 {
  return cases[caseOf(cube)];
}

fn edgeOf(triangle: CubeTriangle, corner: u32) -> Edge {
  let number = triangle.edges >> (8 * corner);
  let node = lowestNode(triangle.cube) + cornerOffset(number & 7);
  let axis = (number >> 3) & 3;
  return Edge(node, axis, levelAtNode(node), levelAtNode(node + unitStep(axis)));
}

fn listedTriangle(item: u32) -> CubeTriangle {
  return CubeTriangle(crossed[item].x, cases[caseOf(crossed[item].x) + 1 + crossed[item].y]);
}

fn numberOf(edge: Edge) -> u32 {
  let node = vec3u(edge.node + RIMS);
  let nodes = vec3u(grid.cells + 2 * RIMS);
  return 3 * ((node.z * nodes.y + node.y) * nodes.x + node.x) + edge.axis;
}

fn isOnCap(edge: Edge) -> bool {
  return isBeyondBox(edge.node) | isBeyondBox(edge.node + unitStep(edge.axis));
}

// The crossing is found by linear interpolation.
fn crossingOf(edge: Edge) -> vec3f {
  let fraction = clamp(edge.lowLevel / (edge.lowLevel - edge.highLevel), CLEARANCE, 1 - CLEARANCE);
  let end = edge.node + unitStep(edge.axis);
  return mix(positionOfNode(edge.node), positionOfNode(end), select(fraction, 0.5, isOnCap(edge)));
}
