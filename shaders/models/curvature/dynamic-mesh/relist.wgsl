// The active nodes are the corners of the triangles on which X is not flat, and one ring of nodes round them. The order of the list
// varies from run to run, and no result depends on it.
#include "lib/progress.wgsl"
#include "models/curvature/dynamic-mesh/mesh.wgsl"
#include "models/curvature/dynamic-mesh/state.wgsl"

var<storage, read_write> lists: array<atomic<u32>>;
var<storage, read_write> phases: array<Phase>;

// Adds a node to the next list, unless its stamp shows that it is there already.
fn enlist(index: u32) {
  let stamp = band.stamp + 1;
  if (atomicExchange(&lists[2 * law.nodeCount + index], stamp) != stamp) {
    atomicStore(&lists[slotInList(stamp, atomicAdd(&band.listed, 1))], index);
    atomicMax(&band.rate, bitcast<u32>(nodes[index].rate));
  }
}

// This also commits the node's next value.
fn relistNode(item: u32) {
  let index = atomicLoad(&lists[slotInList(band.stamp, item)]);
  let node = nodes[index];
  let phase = phases[index].next;
  phases[index].current = phase;
  var isInLayer = EVERYWHERE || abs(phase) < 1;
  for (var link = node.firstLink; link < node.endLink; link++) {
    isInLayer |= phases[links[link].node].next != phase;
  }
  // A pinned layer would be listed for ever, to no purpose.
  if (isInLayer && node.rate > 0) {
    enlist(index);
    for (var link = node.firstLink; link < node.endLink; link++) {
      enlist(links[link].node);
    }
  }
}

fn markPresentAtNode(item: u32) {
  if (phases[atomicLoad(&lists[slotInList(band.stamp, item)])].current < 0) {
    markPresent();
  }
}
