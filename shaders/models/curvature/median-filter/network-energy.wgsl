// These terms sum to the integral of K(x - y) times the tension between the phases at x and at y.
#include "models/curvature/median-filter/kernel.wgsl"
#include "models/shared/rank.wgsl"

struct Network {
  phaseCount: u32,
}

var<uniform> network: Network;
var<storage, read> ranks: array<Rank>;
var<storage, read> tensions: array<f32>;

fn term(index: u32) -> vec4f {
  var sum = 0.0;
  for (var point = 0u; point < 4 * QUADS; point++) {
    let other = indexOf(foldIntoGrid(cellAt(index) + vec3i(round(points[point].offset))));
    sum += points[point].mass * tensions[ranks[index].owner * network.phaseCount + ranks[other].owner];
  }
  return vec4f(sum, 0, 0, 0);
}
