// Terms that sum to the integral of K(x - y) times the tension between the phases at x and at y.
// `phase.number` is how many phases there are.
#include "models/curvature/median-filter/kernel.wgsl"
#include "models/shared/rank.wgsl"

var<storage, read> ranks: array<Rank>;
var<storage, read> tensions: array<f32>;

fn term(index: u32) -> vec4f {
  var sum = 0.0;
  for (var point = 0u; point < 4 * QUADS; point++) {
    let other = indexOf(foldIntoGrid(cellAt(index) + vec3i(round(offsets[point].xyz))));
    sum += offsets[point].w * tensions[ranks[index].owner * phase.number + ranks[other].owner];
  }
  return vec4f(sum, 0, 0, 0);
}
