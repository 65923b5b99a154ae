// Places the crossings, and finds the weights that fit a polynomial at each by weighted least squares.
#include "ops/immersed/crossings.wgsl"

// The region stays this many cells clear of the sides of the grid.
struct Clearance {
  cells: vec2i,
}

// The slots of one fit run from `first` to just before `end`.
struct Slots {
  first: u32,
  end: u32,
}

var<uniform> clearance: Clearance;
// These are the entries that the compaction lists. The first word of each is the edge.
var<storage, read> crossedEdges: array<vec2u>;

// A fit whose columns are closer to dependent than this loses a degree.
const SINGULAR = 1e-3;

// The compaction keeps an edge if its two nodes are on different sides.
fn copies(edge: u32) -> u32 {
  let lower = cellAt(edge / 2);
  let upper = min(lower + unitStep(edge % 2), grid.cells - 1);
  return u32((regionLevel(lower) < 0) != (regionLevel(upper) < 0));
}

fn clearEdge(edge: u32) {
  crossingOfEdge[edge] = -1;
}

// The two level sets are treated alike, so they are the lanes of a vector.
fn bothLevelSets(cell: vec3i) -> vec2f {
  return vec2f(shapeLevelSet[indexOf(cell)], wallLevelSet[indexOf(cell)]);
}

// Each column is twice the gradient of one level set.
fn bothGradients(cell: vec3i) -> mat2x2f {
  let alongX = bothLevelSets(cell + unitStep(0)) - bothLevelSets(cell - unitStep(0));
  let alongY = bothLevelSets(cell + unitStep(1)) - bothLevelSets(cell - unitStep(1));
  return transpose(mat2x2f(alongX, alongY));
}

// The crossing is at the first zero of either level set, on the way from the inner node to the outer.
fn placeCrossing(index: u32) {
  let edge = crossedEdges[index].x;
  let along = unitStep(edge % 2);
  let direction = select(-1, 1, regionLevel(cellAt(edge / 2)) < 0);
  let inner = cellAt(edge / 2) - min(direction, 0) * along;
  let outer = inner + direction * along;
  let atInner = bothLevelSets(inner);
  let atOuter = bothLevelSets(outer);
  let fractions = select(vec2f(2), atInner / (atInner - atOuter), atOuter >= vec2f(0));
  let nearer = u32(fractions.y < fractions.x);
  let fraction = fractions[nearer];
  let gradient = mix(bothGradients(inner)[nearer], bothGradients(outer)[nearer], fraction);

  // On the sides of the box the normal follows the edge, so that the corners of the box stay sharp.
  let isInMargin = any((outer.xy < clearance.cells) | (outer.xy >= grid.cells.xy - clearance.cells));
  let isOnBox = isInMargin && abs(fraction - 0.5) < 0.01;
  let outward = vec2f(direction * along.xy);
  let normal = select(normalize(gradient + 1e-6 * outward), outward, isOnBox);
  let place = vec2f(along.xy) * select(1 - fraction, fraction, direction > 0);
  crossings[index] = Crossing(place, normal, edge, f32(direction), 0, abs(dot(normal, outward)));
  crossingOfEdge[edge] = i32(index);
}

fn interpolatedRegionLevel(place: vec2f) -> f32 {
  let low = vec3i(vec2i(floor(place)), 0);
  let below = vec2f(regionLevel(low), regionLevel(low + vec3i(1, 0, 0)));
  let above = vec2f(regionLevel(low + vec3i(0, 1, 0)), regionLevel(low + vec3i(1, 1, 0)));
  let row = mix(below, above, fract(place.y));
  return mix(row.x, row.y, fract(place.x));
}

// Lengths are in radii of the fit. Each monomial is divided by its factorials, so that its coefficient is a derivative.
fn monomialsAt(offset: vec2f) -> array<f32, 10> {
  let x = offset.x / RADIUS;
  let y = offset.y / RADIUS;
  return array(1, x, y, x * x / 2, x * y, y * y / 2, x * x * x / 6, x * x * y / 2, x * y * y / 2, y * y * y / 6);
}

fn offsetFromCrossing(node: u32, crossing: Crossing) -> vec2f {
  return vec2f((cellAt(node) - cellAt(crossing.edge / 2)).xy) - crossing.place;
}

// Lists the nodes inside that are within the radius and not across a gap, and counts them. Each one's row of the
// least-squares matrix goes into its slot of `fitWeights`.
fn listFitNodes(index: u32) -> u32 {
  const HALF_SIDE = i32(RADIUS) + 1;
  const SIDE = 2 * HALF_SIDE + 1;
  let crossing = crossings[index];
  let lower = cellAt(crossing.edge / 2);
  var count = 0u;
  for (var candidate = 0; candidate < SIDE * SIDE && count < MAX_FIT_NODES; candidate++) {
    let cell = lower + vec3i(candidate % SIDE - HALF_SIDE, candidate / SIDE - HALF_SIDE, 0);
    let offset = offsetFromCrossing(indexOf(cell), crossing);
    if (length(offset) > RADIUS || !isInGrid(cell) || regionLevel(cell) >= 0) {
      continue;
    }
    let isAcrossGap = interpolatedRegionLevel(vec2f(cell.xy) - 0.6 * offset) > 0.4;
    if (isAcrossGap) {
      continue;
    }
    let slot = index * MAX_FIT_NODES + count;
    fitNodes[slot] = indexOf(cell);
    let monomials = monomialsAt(offset);
    @unroll for (var term = 0; term < TERMS; term++) {
      fitWeights[slot][term] = monomials[term] / (1 + length(offset));
    }
    count++;
  }
  return count;
}

fn dotOfColumns(slots: Slots, one: u32, other: u32) -> f32 {
  var total = 0.0;
  for (var slot = slots.first; slot < slots.end; slot++) {
    total += fitWeights[slot][one] * fitWeights[slot][other];
  }
  return total;
}

alias Triangle = array<array<f32, TERMS>, TERMS>;

// Factors the matrix as Q R, with Q in its place, and returns the number of independent columns. It runs Gram-Schmidt
// twice over, since the normal equations are beyond f32.
fn factorQr(slots: Slots, r: ptr<function, Triangle>) -> u32 {
  var column = 0u;
  for (; column < TERMS; column++) {
    for (var projection = 0u; projection < 2 * column; projection++) {
      let earlier = projection % column;
      let component = dotOfColumns(slots, earlier, column);
      (*r)[earlier][column] += component;
      for (var slot = slots.first; slot < slots.end; slot++) {
        fitWeights[slot][column] -= component * fitWeights[slot][earlier];
      }
    }
    (*r)[column][column] = sqrt(dotOfColumns(slots, column, column));
    if ((*r)[column][column] <= SINGULAR * (*r)[0][0]) {
      break;
    }
    for (var slot = slots.first; slot < slots.end; slot++) {
      fitWeights[slot][column] /= (*r)[column][column];
    }
  }
  return column;
}

// Gives the number of terms of the highest whole degree that so many independent columns allow.
fn termCountFor(rank: u32) -> u32 {
  return 1 + 2 * u32(rank >= 3) + 3 * u32(rank >= 6) + 4 * u32(rank >= 10);
}

// The weights of a node are its column of R^-1 Q', found by back substitution, times its weight in the least squares.
fn fitCrossing(index: u32) {
  let nodeCount = listFitNodes(index);
  let slots = Slots(index * MAX_FIT_NODES, index * MAX_FIT_NODES + nodeCount);
  crossings[index].fitNodeCount = nodeCount;
  var r = Triangle();
  let termCount = termCountFor(factorQr(slots, &r));
  for (var slot = slots.first; slot < slots.end; slot++) {
    var weights = array<f32, TERMS>();
    for (var remaining = termCount; remaining > 0; remaining--) {
      let row = remaining - 1;
      var rightSide = fitWeights[slot][row];
      for (var column = remaining; column < termCount; column++) {
        rightSide -= r[row][column] * weights[column];
      }
      weights[row] = rightSide / r[row][row];
    }
    let nodeWeight = 1 / (1 + length(offsetFromCrossing(fitNodes[slot], crossings[index])));
    @unroll for (var term = 0; term < TERMS; term++) {
      const order = f32(term >= D_X) + f32(term >= D_XX) + f32(term >= D_XXX);
      fitWeights[slot][term] = nodeWeight * weights[term] / pow(RADIUS, order);
    }
  }
}
