// An active node takes one explicit step, and is then cut off at the two obstacles.
#include "lib/clock.wgsl"
#include "lib/progress.wgsl"
#include "models/curvature/dynamic-mesh/mesh.wgsl"
#include "models/curvature/dynamic-mesh/state.wgsl"

var<uniform> clock: Clock;
var<storage, read> lists: array<u32>;
var<storage, read_write> phases: array<Phase>;

fn advanceNode(item: u32) {
  let index = lists[slotInList(band.stamp, item)];
  let node = nodes[index];
  let phase = phases[index].current;
  // Summed as differences, the diffusion is exactly 0 where X is flat.
  var diffusion = 0.0;
  for (var link = node.firstLink; link < node.endLink; link++) {
    diffusion += links[link].weight * (phases[links[link].node].current - phase);
  }
  let given = forcing(vec3f(node.point, 0), clock.time + clock.dt);
  if (!(abs(given) <= law.maxForcing)) {
    raiseFault(FORCING_TOO_STRONG);
  }
  let g = select(given, band.multiplier, KEEPS_VOLUME);
  let timeDerivative = diffusion + node.reaction * phase + law.forcingFactor * node.forcing * g;
  let next = select(clamp(phase + clock.dt * timeDerivative, -1, 1), phase, node.rate == 0);
  phases[index].next = next;
  if (KEEPS_VOLUME) {
    // Each node's part is rounded alone, so the changes add up to the true one exactly.
    atomicAdd(&band.change, i32(round(node.mass * next)) - i32(round(node.mass * phase)));
    // Only a node between the obstacles responds to the forcing. The scale keeps the sum within an i32.
    let isFree = abs(next) < 1 && node.rate > 0;
    atomicAdd(&band.response, i32(f32(isFree) * node.mass * node.forcing * law.minDensity / 4));
  }
}
