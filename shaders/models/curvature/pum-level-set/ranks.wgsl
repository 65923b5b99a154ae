#include "models/curvature/pum-level-set/elements.wgsl"

struct Band {
  leastRank: i32,
}

var<uniform> band: Band;
var<storage, read> ranks: array<i32>;

fn isInBand(element: vec2i) -> bool {
  return isElement(element) && ranks[indexOfElement(element)] >= band.leastRank;
}

// One of the up to four elements that hold a node. Those that do not exist are outside the mesh.
fn holderOf(node: vec2i, which: i32) -> vec2i {
  let back = vec2i(which % 2, which / 2);
  return select(node / DEGREE - back, vec2i(-1), any(back * (node % DEGREE) != vec2i(0)));
}
