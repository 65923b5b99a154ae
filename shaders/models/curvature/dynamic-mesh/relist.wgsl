// Lists the corners of the triangles on which X is not flat, and one ring of nodes round them. The order of the list
// varies from run to run, and no result depends on it.
#include "lib/progress.wgsl"
#include "models/curvature/dynamic-mesh/mesh.wgsl"
#include "models/curvature/dynamic-mesh/state.wgsl"

var<storage, read_write> lists: array<atomic<u32>>;
var<storage, read_write> phases: array<vec2f>;

fn enlist(index: u32) {
  let stamp = band.stamp + 1;
  if (atomicExchange(&lists[2 * law.nodes + index], stamp) != stamp) {
    atomicStore(&lists[(stamp & 1) * law.nodes + atomicAdd(&band.listed, 1)], index);
    atomicMax(&band.rate, bitcast<u32>(nodes[index].rate));
  }
}

fn relistNode(item: u32) {
  let index = atomicLoad(&lists[(band.stamp & 1) * law.nodes + item]);
  let node = nodes[index];
  let phase = phases[index].y;
  phases[index].x = phase;
  var isInLayer = EVERYWHERE || abs(phase) < 1;
  for (var link = node.first; link < node.end; link++) {
    isInLayer |= phases[links[link].node].y != phase;
  }
  // A pinned layer would be listed for ever, to no purpose.
  if (isInLayer && node.rate > 0) {
    enlist(index);
    for (var link = node.first; link < node.end; link++) {
      enlist(links[link].node);
    }
  }
}

fn surveyNode(item: u32) {
  if (phases[atomicLoad(&lists[(band.stamp & 1) * law.nodes + item])].x < 0) {
    markPresent();
  }
}
