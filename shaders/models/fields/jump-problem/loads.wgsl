// Assembles the right side in cell units. For the basis function B of a node, it is the integral of f B - grad T . grad B,
// less that of j B over the front. Each node gathers from the 6 triangles or 24 tetrahedra round it, so that no atomics
// are needed.
#include "models/fields/jump-problem/cut-integrals.wgsl"
#include "models/fields/jump-problem/smooth-integrals.wgsl"

// These are the sources f of the two sides at a node, times the square of the cell size.
struct Sources {
  inside: f32,
  outside: f32,
}

var<storage, read_write> loads: array<f32>;

// Gives the load from one element. Its corners are joined by one step along each axis, in the order that `permutation`
// numbers, and the node is its corner `ownCorner`.
fn loadFromElement(node: vec3i, ownCorner: i32, permutation: u32, sources: Sources) -> f32 {
  let firstAxis = permutation % DIMENSIONS;
  let axes = (firstAxis + vec3u(0, 1, 2) * (1 + permutation / DIMENSIONS)) % DIMENSIONS;
  var offset = vec3i(0);
  for (var corner = 0; corner < ownCorner; corner++) {
    offset -= unitStep(axes[corner]);
  }
  var element = Element();
  var cornerJumps = vec4f(0);
  @unroll for (var corner = 0; corner < 4; corner++) {
    if (corner < CORNERS) {
      element.corners[corner] = grid.spacing * vec3f(offset);
      element.levelSet[corner] = levelSet[indexOf(node + offset)];
      cornerJumps[corner] = nodalJumps[indexOf(node + offset)];
    }
    if (corner < DIMENSIONS) {
      let step = unitStep(axes[corner % 3]);
      element.basisGradients[corner] -= vec3f(step) / grid.spacing;
      element.basisGradients[(corner + 1) % 4] += vec3f(step) / grid.spacing;
      offset += step;
    }
  }

  var integrals = Integrals();
  if (IS_SMOOTH) {
    integrals = smoothIntegrals(node, element);
  } else {
    integrals = cutIntegrals(node, element);
  }
  // The mean of H - H_i over the element is 1 - H_i, less the volume fraction that is inside.
  let insideFraction = dot(integrals.inside, isCorner());
  let liftingGradient = element.basisGradients * (cornerJumps * (vec4f(element.levelSet < vec4f(0)) - insideFraction));
  let source = sources.outside / CORNERS + (sources.inside - sources.outside) * integrals.inside[ownCorner];
  return source - dot(liftingGradient, element.basisGradients[ownCorner]) - method.cellSize * integrals.onFront[ownCorner];
}

fn assembleLoad(index: u32) {
  let node = cellAt(index);
  if (isOnWall(node)) {
    return;
  }
  let cellArea = method.cellSize * method.cellSize;
  let sources = Sources(cellArea * sourceInside(pointOf(node), 0), cellArea * sourceOutside(pointOf(node), 0));
  var load = select(sources.outside, sources.inside, levelSet[index] < 0);
  if (abs(levelSet[index]) < method.bandWidth) {
    load = 0;
    for (var element = 0u; element < ELEMENTS_IN_CELL * CORNERS; element++) {
      load += loadFromElement(node, i32(element % CORNERS), element / CORNERS, sources) / ELEMENTS_IN_CELL;
    }
  }
  // The Dirichlet values on the walls move to the right sides of their neighbours.
  for (var side = 0u; side < 2 * DIMENSIONS; side++) {
    let axis = side / 2;
    let neighbour = node + (2 * i32(side % 2) - 1) * unitStep(axis);
    if (isOnWall(neighbour)) {
      load += wallValue(pointOf(neighbour), 0) / (grid.spacing[axis] * grid.spacing[axis]);
    }
  }
  loads[index] = load;
}
