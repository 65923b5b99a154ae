// Sums of weights times J0(2 pi w r), for each distance r.
#include "lib/formula.wgsl"

struct Rule {
  count: u32,
}

var<uniform> rule: Rule;
var<storage, read> nodes: array<vec2f>; // w, and its weight
var<storage, read> distances: array<f32>;
var<storage, read_write> sums: array<f32>;

// The mean of cos(x cos(angle)) for a small x, and else Hankel's series.
fn besselOfTurns(turns: f32) -> f32 {
  const COSINES = array(0.98768834, 0.89100652, 0.70710678, 0.4539905, 0.15643447);
  let x = 6.2831853 * turns;
  if (x < 8) {
    var total = 0.0;
    @unroll for (var k = 0; k < 5; k++) {
      total += sineOfTurns(turns * COSINES[k] + 0.25);
    }
    return total / 5;
  }
  let z = 1 / (x * x);
  let even = 1 + z * (-0.0703125 + z * (0.1121521 - z * 0.5725014));
  let odd = (-0.125 + z * (0.07324219 + z * (-0.227108 + z * 1.7277275))) / x;
  return sqrt(0.63661977 / x) * (even * sineOfTurns(turns + 0.125) - odd * sineOfTurns(turns - 0.125));
}

fn sumDistance(index: u32) {
  var total = 0.0;
  for (var first = 0u; first < rule.count; first += 32) {
    var run = 0.0;
    for (var node = first; node < min(first + 32, rule.count); node++) {
      run += nodes[node].y * besselOfTurns(nodes[node].x * distances[index]);
    }
    total += run;
  }
  sums[index] = total;
}
