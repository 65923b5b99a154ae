// Marching squares traces the zero contour of the caller's `fn depthAt(index: u32) -> f32`. The nodes are the cells'
// centres, and a rim of nodes on the sides of the box.
// Corners are numbered anticlockwise, and side k runs from corner k to the next.
#include "lib/grid.wgsl"
#include "lib/panel.wgsl"

var<storage, read> crossed: array<vec2u>;
var<storage, read_write> traced: array<Panel>;

// An edge always runs from the lower node to the higher, so that both its squares find the same crossing.
struct Edge {
  low: vec2f,
  high: vec2f,
  lowLevel: f32,
  highLevel: f32,
  number: u32,
}

fn levelAtNode(node: vec2i) -> f32 {
  let cell = vec3i(node, 0);
  let nearest = depthAt(indexOf(clamp(cell, vec3i(0), grid.cells - 1)));
  if (!PERIODIC || isInGrid(cell)) {
    return nearest;
  }
  return (nearest + depthAt(indexOf(foldIntoGrid(cell)))) / 2;
}

fn positionOfNode(node: vec2i) -> vec2f {
  return clamp(vec2f(node), vec2f(-0.5), vec2f(grid.cells.xy) - 0.5) - vec2f(grid.cells.xy / 2);
}

fn lowestNode(square: u32) -> vec2i {
  let across = u32(grid.cells.x) + 1;
  let row = square / across;
  return vec2i(vec2u(square - row * across, row)) - 1;
}

fn cornerOffset(corner: u32) -> vec2i {
  return vec2i(vec2u(((corner + 1) >> 1) & 1, corner >> 1));
}

fn cornerLevels(square: u32) -> vec4f {
  let node = lowestNode(square);
  var corners: vec4f;
  @unroll for (var corner = 0; corner < 4; corner++) {
    corners[corner] = levelAtNode(node + cornerOffset(corner));
  }
  return corners;
}

// Bit k is set if side k goes from inside to outside. A panel starts on each such side.
fn exitsOf(corners: vec4f) -> u32 {
  let inside = corners >= vec4f(0);
  return dot(vec4u(inside & !inside.yzwx), vec4u(1, 2, 4, 8));
}

fn copies(square: u32) -> u32 {
  return countOneBits(exitsOf(cornerLevels(square)));
}

fn edgeOfSide(square: u32, corners: vec4f, side: u32) -> Edge {
  let low = select((side + 1) % 4, side, side < 2);
  let high = select(side, side + 1, side < 2);
  let node = lowestNode(square) + cornerOffset(low);
  let number = 2 * u32((node.y + 1) * (grid.cells.x + 2) + node.x + 1) + side % 2;
  let far = lowestNode(square) + cornerOffset(high);
  return Edge(positionOfNode(node), positionOfNode(far), corners[low], corners[high], number);
}

// Gives the first or second panel of a square. At a saddle, the mean of the corners says which of them are joined.
fn panelOfSquare(square: u32, corners: vec4f, copy: u32) -> Panel {
  let exits = exitsOf(corners);
  let exit = firstTrailingBit(exits) + 2 * copy;
  var entry = firstTrailingBit(exitsOf(select(vec4f(1), vec4f(-1), corners >= vec4f(0))));
  if (countOneBits(exits) == 2) {
    entry = (exit + select(3u, 1u, dot(corners, vec4f(1)) >= 0)) % 4;
  }
  var points: array<vec2f, 2>;
  var joints: vec2u;
  for (var end = 0; end < 2; end++) {
    let edge = edgeOfSide(square, corners, vec2u(exit, entry)[end]);
    points[end] = crossingOn(edge);
    joints[end] = edge.number;
  }
  return Panel(points[0], middleBetween(points[0], points[1]), points[1], joints.x, joints.y);
}

fn placePanel(item: u32) {
  let square = crossed[item].x;
  traced[item] = panelOfSquare(square, cornerLevels(square), crossed[item].y);
}
