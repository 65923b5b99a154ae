// One explicit step on the active nodes, cut off at the two obstacles.
#include "lib/clock.wgsl"
#include "lib/progress.wgsl"
#include "models/curvature/dynamic-mesh/mesh.wgsl"
#include "models/curvature/dynamic-mesh/state.wgsl"

var<uniform> clock: Clock;
// Three arrays of a word for each node: the two halves of the list, and the stamp of the last list that had the node.
var<storage, read> lists: array<u32>;
// X, and its next value.
var<storage, read_write> phases: array<vec2f>;

fn advanceNode(item: u32) {
  let index = lists[(band.stamp & 1) * law.nodes + item];
  let node = nodes[index];
  let phase = phases[index].x;
  // As differences, it is exactly 0 on a plateau.
  var diffusion = 0.0;
  for (var link = node.first; link < node.end; link++) {
    diffusion += links[link].weight * (phases[links[link].node].x - phase);
  }
  let given = forcing(vec3f(node.point, 0), clock.time + clock.dt);
  if (!(abs(given) <= law.strongest)) {
    raiseFault(TOO_STRONG);
  }
  let rise = diffusion + node.reaction * phase + law.push * node.forcing * select(given, band.multiplier, KEEPS_VOLUME);
  let next = select(clamp(phase + clock.dt * rise, -1, 1), phase, node.rate == 0);
  phases[index].y = next;
  if (KEEPS_VOLUME) {
    // Each node's part is rounded alone, so the changes add up to the true one exactly.
    atomicAdd(&band.change, i32(round(node.mass * next)) - i32(round(node.mass * phase)));
    atomicAdd(&band.response, i32(f32(abs(next) < 1 && node.rate > 0) * node.mass * node.forcing * law.finest / 4));
  }
}
