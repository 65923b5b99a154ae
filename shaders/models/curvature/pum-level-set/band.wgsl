// The elements near the front. Each has a rank: 0 far away, and TOP_RANK less its distance in elements from one that
// the front crosses.
#include "lib/progress.wgsl"
#include "models/curvature/pum-level-set/ranks.wgsl"

var<storage, read> levelSet: array<f32>;
var<storage, read_write> sharedRanks: array<atomic<i32>>;

fn clearRank(index: u32) {
  atomicStore(&sharedRanks[index], 0);
}

// A quadratic front may cross an element and leave the signs of its nodes alike, so that is sampled inside.
fn isCrossed(element: vec2i) -> bool {
  var nodal: array<f32, NODES>;
  var range = vec2f(1e30, -1e30);
  @unroll for (var k = 0; k < NODE_COUNT; k++) {
    nodal[k] = levelSet[nodeOf(element, k)];
    range = vec2f(min(range.x, nodal[k]), max(range.y, nodal[k]));
  }
  let isInDoubt = DEGREE == 2 && max(range.x, -range.y) < 0.3 * (range.y - range.x);
  for (var sample = 0; sample < select(0, 25, isInDoubt); sample++) {
    let level = interpolate(shapesAt(mapOf(element), vec2f(vec2i(sample % 5, sample / 5)) / 4), nodal).z;
    range = vec2f(min(range.x, level), max(range.y, level));
  }
  if (range.x < 0) {
    markPresent();
  }
  return range.x < 0 && range.y >= 0;
}

fn rankElement(index: u32) {
  let element = elementAt(index);
  const across = 2 * TOP_RANK - 1;
  let count = select(0, across * across, isCrossed(element));
  for (var near = 0; near < count; near++) {
    let offset = vec2i(near % across, near / across) - (TOP_RANK - 1);
    if (isElement(element + offset)) {
      atomicMax(&sharedRanks[indexOfElement(element + offset)], TOP_RANK - max(abs(offset.x), abs(offset.y)));
    }
  }
}

fn copies(index: u32) -> u32 {
  return u32(isInBand(elementAt(index)));
}
