// Sums a quadrature rule's weights times J0(2 pi w r), for each distance r.
#include "lib/formula.wgsl"

struct Rule {
  nodeCount: u32,
}

struct Node {
  frequency: f32,
  weight: f32,
}

var<uniform> rule: Rule;
var<storage, read> nodes: array<Node>;
var<storage, read> distances: array<f32>;
var<storage, read_write> sums: array<f32>;

// The terms are summed in runs of this length, so that rounding errors grow more slowly.
const RUN_LENGTH = 32;

// Gives J0(x) for x = 2 pi turns.
fn besselOfTurns(turns: f32) -> f32 {
  const COSINES = array(0.98768834, 0.89100652, 0.70710678, 0.4539905, 0.15643447);
  let x = 6.2831853 * turns;
  if (x < 8) {
    // J0 is the mean of cos(x cos(angle)), which the midpoint rule takes over a quarter turn.
    var total = 0.0;
    @unroll for (var angle = 0; angle < 5; angle++) {
      total += sineOfTurns(turns * COSINES[angle] + 0.25);
    }
    return total / 5;
  }
  // Hankel's asymptotic series is sqrt(2 / (pi x)) (P cos(x - pi/4) - Q sin(x - pi/4)).
  let z = 1 / (x * x);
  let p = 1 + z * (-0.0703125 + z * (0.1121521 - z * 0.5725014));
  let q = (-0.125 + z * (0.07324219 + z * (-0.227108 + z * 1.7277275))) / x;
  return sqrt(0.63661977 / x) * (p * sineOfTurns(turns + 0.125) - q * sineOfTurns(turns - 0.125));
}

fn sumAtDistance(index: u32) {
  var total = 0.0;
  for (var first = 0u; first < rule.nodeCount; first += RUN_LENGTH) {
    var runTotal = 0.0;
    for (var node = first; node < min(first + RUN_LENGTH, rule.nodeCount); node++) {
      runTotal += nodes[node].weight * besselOfTurns(nodes[node].frequency * distances[index]);
    }
    total += runTotal;
  }
  sums[index] = total;
}
