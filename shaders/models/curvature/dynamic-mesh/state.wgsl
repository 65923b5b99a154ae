// The active nodes are listed in one of two halves of an array, while the next list grows in the other.
struct Band {
  stamp: u32, // counts the lists, and its lowest bit says which half is in use
  listed: atomic<u32>, // in the next list
  rate: atomic<u32>, // the bits of the greatest among those
  excess: atomic<i32>, // of the conserved sum over its start
  change: atomic<i32>, // of that sum, in the latest sub-step
  response: atomic<i32>, // of that change to the forcing
  multiplier: f32,
}

struct Law {
  nodes: u32,
  push: f32, // pi / 4 eps
  strongest: f32, // the greatest forcing that leaves the plateaus alone
  finest: f32, // the least density
}

var<uniform> law: Law;
var<storage, read_write> band: Band;
