// The right side, gathered by each node from the 6 triangles or 24 tetrahedra round it. Each square and cube is split
// along its main diagonal. Places in an element are barycentric, and integrals are in volumes of the element.
#include "models/fields/jump-problem/lifting.wgsl"

var<storage, read_write> loads: array<f32>;

struct Element {
  corners: mat4x3f, // in cells, from the node
  levelSet: vec4f,
  slopes: mat4x3f, // of the basis functions
}

struct Integrals {
  inside: vec4f, // of each basis function
  onFront: vec4f, // of the jump in slope times each
}

const IDENTITY = mat4x4f(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1);
const CORNERS = DIMENSIONS + 1;
const ELEMENTS_IN_CELL = select(2, 6, DIMENSIONS == 3);

fn isCorner() -> vec4f {
  return vec4f(1, 1, 1, f32(DIMENSIONS == 3));
}

fn slopeJumpAt(node: vec3i, element: Element, place: vec4f) -> f32 {
  return slopeJump(pointOf(node) + jumps.unit * (element.corners * place), 0);
}

fn crossingOn(element: Element, a: i32, b: i32) -> vec4f {
  return mix(IDENTITY[a], IDENTITY[b], element.levelSet[a] / (element.levelSet[a] - element.levelSet[b]));
}

// Of the basis functions over a simplex within the element. A triangle has the fourth corner (0, 0, 0, 1).
fn momentsOf(simplex: mat4x4f) -> vec4f {
  return abs(determinant(simplex)) * (simplex * isCorner()) / CORNERS;
}

// Over a triangle of the front by its sides' middles, or over a segment by two Gauss points.
fn integralOver(node: vec3i, element: Element, piece: mat3x4f) -> vec4f {
  let sides = mat2x3f(element.corners * (piece[1] - piece[0]), element.corners * (piece[2] - piece[0]));
  let size = select(length(sides[0]), length(cross(sides[0], sides[1])) / 2, DIMENSIONS == 3);
  var sum = vec4f(0);
  for (var k = 0; k < DIMENSIONS; k++) {
    let place = mix(piece[k], piece[(k + 1) % DIMENSIONS], select(0.21132487, 0.5, DIMENSIONS == 3));
    sum += slopeJumpAt(node, element, place) * place;
  }
  return sum * size * ELEMENTS_IN_CELL / (DIMENSIONS * grid.spacing.x * grid.spacing.y * grid.spacing.z);
}

// One corner is cut from the rest, or else two from two.
fn cutIntegrals(node: vec3i, element: Element) -> Integrals {
  let insiders = i32(dot(vec4f(element.levelSet < vec4f(0)), isCorner()));
  if (insiders % CORNERS == 0) {
    return Integrals(f32(insiders > 0) * isCorner() / CORNERS, vec4f(0));
  }
  let fewAreInside = 2 * insiders <= CORNERS;
  var order = vec4i(0, 1, 2, 3);
  var ends = vec2i(0, CORNERS - 1);
  for (var k = 0; k < CORNERS; k++) {
    let isFew = (element.levelSet[k] < 0) == fewAreInside;
    order[select(ends.y, ends.x, isFew)] = k;
    ends += select(vec2i(0, -1), vec2i(1, 0), isFew);
  }
  let a = order.x;
  let b = order.y;
  let ac = crossingOn(element, a, order.z);
  let ad = select(IDENTITY[3], crossingOn(element, a, order.w), DIMENSIONS == 3);
  var few = vec4f(0);
  var pieces = array<mat3x4f, 2>();
  if (ends.x == 1) {
    pieces[0] = mat3x4f(crossingOn(element, a, b), ac, ad);
    few = momentsOf(mat4x4f(IDENTITY[a], pieces[0][0], ac, ad));
  } else {
    let bc = crossingOn(element, b, order.z);
    let bd = crossingOn(element, b, order.w);
    pieces = array(mat3x4f(ac, ad, bc), mat3x4f(ad, bc, bd));
    // The wedge is three tetrahedra.
    few = momentsOf(mat4x4f(IDENTITY[a], IDENTITY[b], ac, ad));
    few += momentsOf(mat4x4f(IDENTITY[b], ac, ad, bc));
    few += momentsOf(mat4x4f(IDENTITY[b], ad, bc, bd));
  }
  var onFront = vec4f(0);
  for (var k = 0; k < ends.x; k++) {
    onFront += integralOver(node, element, pieces[k]);
  }
  return Integrals(select(isCorner() / CORNERS - few, few, fewAreInside), onFront);
}

// The delta (6435 / 8192) (1 - s^2)^6 (3 - 17 s^2), whose moments 1 to 3 vanish, and its integral. Neither may be clamped.
fn deltaAndStep(along: f32) -> vec2f {
  let s = clamp(along, -1, 1);
  let q = 1 - s * s;
  let q6 = (q * q * q) * (q * q * q);
  // The integral of q^n from 0 is s q^n / (2n + 1), and 2n / (2n + 1) of that of q^(n - 1).
  var power = 1.0;
  var integral = s;
  @unroll for (var n = 1; n < 7; n++) {
    power *= q;
    integral = (s * power + 2 * n * integral) / (2 * n + 1);
  }
  return 6435.0 / 8192 * vec2f(q6 * (3 - 17 * s * s), 17.0 / 15 * s * q6 * q + 28.0 / 15 * integral) + vec2f(0, 0.5);
}

// By three Gauss points along each side of a cube that is collapsed on the element.
fn smoothIntegrals(node: vec3i, element: Element) -> Integrals {
  var integrals = Integrals();
  for (var k = 0; k < select(9, 27, DIMENSIONS == 3); k++) {
    let digits = vec3f(vec3i(k % 3, k / 3 % 3, k / 9) - 1);
    let at = select(vec3f(0), 0.5 + 0.38729833 * digits, isAxis());
    let weights = select(vec3f(1), (8 - 3 * abs(digits)) / 18, isAxis());
    let weight = ELEMENTS_IN_CELL * weights.x * weights.y * weights.z * at.x * select(1, at.x * at.y, DIMENSIONS == 3);
    let place = vec4f(1 - at.x, at.x * vec3f(1 - at.y, at.y * vec2f(1 - at.z, at.z)));
    let both = weight * deltaAndStep(dot(place, element.levelSet) / jumps.width);
    integrals.inside += (weight - both.y) * place;
    integrals.onFront += both.x / jumps.width * slopeJumpAt(node, element, place) * place;
  }
  return integrals;
}

// The element whose corner `own` is the node, and whose edges follow the axes in one of their orders.
fn loadFrom(node: vec3i, own: i32, permutation: u32, sources: vec2f) -> f32 {
  let first = permutation % DIMENSIONS;
  let axes = (first + vec3u(0, 1, 2) * (1 + permutation / DIMENSIONS)) % DIMENSIONS;
  var offset = vec3i(0);
  for (var k = 0; k < own; k++) {
    offset -= unitStep(axes[k]);
  }
  var element = Element();
  var lifted = vec4f(0);
  @unroll for (var k = 0; k < 4; k++) {
    if (k < CORNERS) {
      element.corners[k] = grid.spacing * vec3f(offset);
      element.levelSet[k] = levelSet[indexOf(node + offset)];
      lifted[k] = lifts[indexOf(node + offset)];
    }
    if (k < DIMENSIONS) {
      let step = unitStep(axes[k % 3]);
      element.slopes[k] -= vec3f(step) / grid.spacing;
      element.slopes[(k + 1) % 4] += vec3f(step) / grid.spacing;
      offset += step;
    }
  }
  var integrals = Integrals();
  if (SMOOTH) {
    integrals = smoothIntegrals(node, element);
  } else {
    integrals = cutIntegrals(node, element);
  }
  let inside = dot(integrals.inside, isCorner());
  let slopeOfLifting = element.slopes * (lifted * (vec4f(element.levelSet < vec4f(0)) - inside));
  let source = sources.y / CORNERS + (sources.x - sources.y) * integrals.inside[own];
  return source - dot(slopeOfLifting, element.slopes[own]) - jumps.unit * integrals.onFront[own];
}

// In cell units. The value on the walls moves to the right side of their neighbours.
fn loadNode(index: u32) {
  let node = cellAt(index);
  if (isOnWall(node)) {
    return;
  }
  let sources = jumps.unit * jumps.unit * vec2f(sourceInside(pointOf(node), 0), sourceOutside(pointOf(node), 0));
  var load = select(sources.y, sources.x, levelSet[index] < 0);
  if (abs(levelSet[index]) < jumps.reach) {
    load = 0;
    for (var k = 0u; k < ELEMENTS_IN_CELL * CORNERS; k++) {
      load += loadFrom(node, i32(k % CORNERS), k / CORNERS, sources) / ELEMENTS_IN_CELL;
    }
  }
  for (var k = 0u; k < 2 * DIMENSIONS; k++) {
    let beside = node + (2 * i32(k % 2) - 1) * unitStep(k / 2);
    if (isOnWall(beside)) {
      load += wallValue(pointOf(beside), 0) / (grid.spacing[k / 2] * grid.spacing[k / 2]);
    }
  }
  loads[index] = load;
}
