// The array `lists` has three parts, each with a word for each node. The first two take turns to hold the list of active
// nodes, while the next list grows in the other. The third holds the stamp of the latest list that had the node.
#include "models/curvature/dynamic-mesh/phase.wgsl"

struct Band {
  stamp: u32, // counts the lists, and its lowest bit says which part holds the present one
  listed: atomic<u32>, // the number of nodes in the next list
  rate: atomic<u32>, // the bits of the largest rate among those nodes
  excess: atomic<i32>, // how far the conserved sum is above its starting value
  change: atomic<i32>, // the change of that sum in the latest sub-step
  response: atomic<i32>, // the derivative of that change by the forcing, up to a factor
  multiplier: f32, // the forcing that keeps the volume
}

struct Law {
  nodeCount: u32,
  forcingFactor: f32, // pi / 4 eps
  maxForcing: f32, // a stronger forcing would move X away from -1 or 1 everywhere
  minDensity: f32,
}

var<uniform> law: Law;
var<storage, read_write> band: Band;

// Gives the index in `lists` of an item of the list with this stamp.
fn slotInList(stamp: u32, item: u32) -> u32 {
  return (stamp & 1) * law.nodeCount + item;
}
