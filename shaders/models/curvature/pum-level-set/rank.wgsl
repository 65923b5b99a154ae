// An element's rank is TOP_RANK, less its distance in elements from one that the front crosses, and at least 0.
#include "lib/progress.wgsl"
#include "models/curvature/pum-level-set/elements.wgsl"

var<storage, read> levelSet: array<f32>;
var<storage, read_write> ranks: array<atomic<i32>>;

fn clearRank(index: u32) {
  atomicStore(&ranks[index], 0);
}

// A quadratic front may cross an element whose nodes all have one sign, so a doubtful element is sampled inside too.
fn isCrossed(element: vec2i) -> bool {
  var nodal: array<f32, NODES>;
  var lowest = 1e30;
  var highest = -1e30;
  @unroll for (var k = 0; k < NODE_COUNT; k++) {
    nodal[k] = levelSet[nodeOf(element, k)];
    lowest = min(lowest, nodal[k]);
    highest = max(highest, nodal[k]);
  }
  // An element is in doubt unless all its nodal values are clear of 0 by 0.3 of their range. It then takes 5 x 5 samples.
  let isInDoubt = DEGREE == 2 && max(lowest, -highest) < 0.3 * (highest - lowest);
  for (var sample = 0; sample < select(0, 25, isInDoubt); sample++) {
    let local = vec2f(vec2i(sample % 5, sample / 5)) / 4;
    let value = interpolate(shapesAt(mapOf(element), local), nodal).value;
    lowest = min(lowest, value);
    highest = max(highest, value);
  }
  if (lowest < 0) {
    markPresent();
  }
  return lowest < 0 && highest >= 0;
}

fn rankElement(index: u32) {
  let element = elementAt(index);
  const across = 2 * TOP_RANK - 1;
  let count = select(0, across * across, isCrossed(element));
  for (var near = 0; near < count; near++) {
    let offset = vec2i(near % across, near / across) - (TOP_RANK - 1);
    if (isElement(element + offset)) {
      atomicMax(&ranks[indexOfElement(element + offset)], TOP_RANK - max(abs(offset.x), abs(offset.y)));
    }
  }
}
