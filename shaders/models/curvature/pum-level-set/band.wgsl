// The band has the elements whose rank, from rank.wgsl, is high enough.
#include "models/curvature/pum-level-set/elements.wgsl"

struct Band {
  minRank: i32,
}

var<uniform> band: Band;
var<storage, read> ranks: array<i32>;

fn isInBand(element: vec2i) -> bool {
  return isElement(element) && ranks[indexOfElement(element)] >= band.minRank;
}

// A node belongs to up to four elements, and `which` counts them from 0. One that does not exist is put outside the mesh.
fn elementOfNode(node: vec2i, which: i32) -> vec2i {
  let back = vec2i(which % 2, which / 2);
  return select(node / DEGREE - back, vec2i(-1), any(back * (node % DEGREE) != vec2i(0)));
}
