// Places the crossings, and fits a polynomial at each by weighted least squares.
#include "ops/immersed/crossings.wgsl"

struct Clearance {
  cells: vec2i,
}

var<uniform> clearance: Clearance;
var<storage, read> crossedEdges: array<vec2u>;

// A fit whose columns are closer to dependent than this loses a degree.
const SINGULAR = 1e-3;

fn copies(edge: u32) -> u32 {
  let low = cellAt(edge / 2);
  let high = min(low + unitStep(edge % 2), grid.cells - 1);
  return u32((regionLevel(low) < 0) != (regionLevel(high) < 0));
}

fn clearEdge(edge: u32) {
  crossingOfEdge[edge] = -1;
}

// Of both level sets, as columns.
fn slopesAt(cell: vec3i) -> mat2x2f {
  return transpose(mat2x2f(bothLevels(cell + unitStep(0)) - bothLevels(cell - unitStep(0)), bothLevels(cell + unitStep(1)) - bothLevels(cell - unitStep(1))));
}

fn placeCrossing(index: u32) {
  let edge = crossedEdges[index].x;
  let along = unitStep(edge % 2);
  let way = select(-1, 1, regionLevel(cellAt(edge / 2)) < 0);
  let inner = cellAt(edge / 2) - min(way, 0) * along;
  let outer = inner + way * along;
  let fractions = select(vec2f(2), bothLevels(inner) / (bothLevels(inner) - bothLevels(outer)), bothLevels(outer) >= vec2f(0));
  let which = u32(fractions.y < fractions.x);
  let slope = mix(slopesAt(inner)[which], slopesAt(outer)[which], fractions[which]);
  // The corners of the box stay sharp.
  let isOnBox = any((outer.xy < clearance.cells) | (outer.xy >= grid.cells.xy - clearance.cells)) && abs(fractions[which] - 0.5) < 0.01;
  let outward = vec2f(way * along.xy);
  let normal = select(normalize(slope + 1e-6 * outward), outward, isOnBox);
  let place = vec2f(along.xy) * select(1 - fractions[which], fractions[which], way > 0);
  crossings[index] = Crossing(place, normal, edge, f32(way), 0, abs(dot(normal, outward)));
  crossingOfEdge[edge] = i32(index);
}

fn levelBetween(place: vec2f) -> f32 {
  let low = vec3i(vec2i(floor(place)), 0);
  let below = vec2f(regionLevel(low), regionLevel(low + vec3i(1, 0, 0)));
  let above = vec2f(regionLevel(low + vec3i(0, 1, 0)), regionLevel(low + vec3i(1, 1, 0)));
  let row = mix(below, above, fract(place.y));
  return mix(row.x, row.y, fract(place.x));
}

// In radii, and over the factorials, so that the coefficients are derivatives.
fn monomialsAt(offset: vec2f) -> array<f32, 10> {
  let x = offset.x / RADIUS;
  let y = offset.y / RADIUS;
  return array(1, x, y, x * x / 2, x * y, y * y / 2, x * x * x / 6, x * x * y / 2, x * y * y / 2, y * y * y / 6);
}

fn offsetOf(node: u32, crossing: Crossing) -> vec2f {
  return vec2f((cellAt(node) - cellAt(crossing.edge / 2)).xy) - crossing.place;
}

// Lists the nodes within reach that are not across a gap, with their weighted monomials, and counts them.
fn listNodes(index: u32) -> u32 {
  const REACH = i32(RADIUS) + 1;
  const SIDE = 2 * REACH + 1;
  let crossing = crossings[index];
  let low = cellAt(crossing.edge / 2);
  var count = 0u;
  for (var k = 0; k < SIDE * SIDE && count < MOST_NODES; k++) {
    let cell = low + vec3i(k % SIDE - REACH, k / SIDE - REACH, 0);
    let offset = offsetOf(indexOf(cell), crossing);
    if (length(offset) > RADIUS || !isInGrid(cell) || regionLevel(cell) >= 0 || levelBetween(vec2f(cell.xy) - 0.6 * offset) > 0.4) {
      continue;
    }
    fitNodes[index * MOST_NODES + count] = indexOf(cell);
    let monomials = monomialsAt(offset);
    @unroll for (var term = 0; term < TERMS; term++) {
      fitWeights[index * MOST_NODES + count][term] = monomials[term] / (1 + length(offset));
    }
    count++;
  }
  return count;
}

fn dotOfColumns(nodes: vec2u, a: u32, b: u32) -> f32 {
  var total = 0.0;
  for (var node = nodes.x; node < nodes.y; node++) {
    total += fitWeights[node][a] * fitWeights[node][b];
  }
  return total;
}

// By Gram and Schmidt, twice over, since the normal equations are beyond f32.
fn fitCrossing(index: u32) {
  let nodes = index * MOST_NODES + vec2u(0, listNodes(index));
  crossings[index].nodes = nodes.y - nodes.x;
  var triangle = array<array<f32, TERMS>, TERMS>();
  var rank = 0u;
  for (; rank < TERMS; rank++) {
    for (var k = 0u; k < 2 * rank; k++) {
      let earlier = k % rank;
      let part = dotOfColumns(nodes, earlier, rank);
      triangle[earlier][rank] += part;
      for (var node = nodes.x; node < nodes.y; node++) {
        fitWeights[node][rank] -= part * fitWeights[node][earlier];
      }
    }
    triangle[rank][rank] = sqrt(dotOfColumns(nodes, rank, rank));
    if (triangle[rank][rank] <= SINGULAR * triangle[0][0]) {
      break;
    }
    for (var node = nodes.x; node < nodes.y; node++) {
      fitWeights[node][rank] /= triangle[rank][rank];
    }
  }
  let used = select(select(select(1u, 3u, rank >= 3), 6u, rank >= 6), 10u, rank >= 10);
  for (var node = nodes.x; node < nodes.y; node++) {
    var weights = array<f32, TERMS>();
    for (var left = used; left > 0; left--) {
      var rest = fitWeights[node][left - 1];
      for (var later = left; later < used; later++) {
        rest -= triangle[left - 1][later] * weights[later];
      }
      weights[left - 1] = rest / triangle[left - 1][left - 1];
    }
    let weight = 1 / (1 + length(offsetOf(fitNodes[node], crossings[index])));
    @unroll for (var term = 0; term < TERMS; term++) {
      const order = f32(term > 0) + f32(term > 2) + f32(term > 5);
      fitWeights[node][term] = weight * weights[term] / pow(RADIUS, order);
    }
  }
}
