// Gathers the elements' systems by node.
#include "models/curvature/pum-level-set/ranks.wgsl"
#include "models/curvature/pum-level-set/stencil.wgsl"
#include "ops/solve/subset/subset.wgsl"
#include "ops/solve/subset/vectors.wgsl"

struct Damping {
  share: f32, // of the diagonal
}

var<uniform> damping: Damping;
var<storage, read> systems: array<f32>;
var<storage, read_write> taps: array<Tap>;

fn clearRow(row: u32) {
  solution[row] = 0;
}

fn gatherRow(row: u32) {
  let node = nodeAt(nodeOfRow(row));
  for (var tap = row * TAPS; tap < (row + 1) * TAPS; tap++) {
    taps[tap] = Tap(row, 0);
  }
  var load = 0.0;
  for (var which = 0; which < 4; which++) {
    let element = holderOf(node, which);
    let local = node - DEGREE * element;
    let first = (indexOfElement(element) * NODES + u32(local.y * SIDE + local.x)) * (NODES + 1);
    for (var k = 0; k < select(0, NODES, isInBand(element)); k++) {
      let offset = vec2i(k % SIDE, k / SIDE) - local + DEGREE;
      let tap = row * TAPS + u32(offset.y * ACROSS + offset.x);
      taps[tap] = Tap(rows[nodeOf(element, k)], taps[tap].coefficient + systems[first + u32(k)]);
      load += select(0, systems[first + NODES], k == 0);
    }
  }
  let own = row * TAPS + TAPS / 2;
  taps[own].coefficient = taps[own].coefficient * (1 + damping.share) + 1e-20;
  diagonal[row] = taps[own].coefficient;
  rightSide[row] = load;
}
