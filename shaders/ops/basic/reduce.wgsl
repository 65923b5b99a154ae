// One level of a reduction tree, over the caller's `fn term(item: u32) -> vec4f`.
#include "lib/list.wgsl"

var<uniform> termList: List;
var<storage, read_write> folded: array<vec4f>;

const NEUTRAL = vec4f(select(0.0, -3e38, MAXIMUM));

fn foldTwo(a: vec4f, b: vec4f) -> vec4f {
  if (MAXIMUM) {
    return max(a, b);
  }
  return a + b;
}

fn foldRange(first: u32, end: u32, stride: u32) -> vec4f {
  var total = NEUTRAL;
  for (var item = first; item < min(end, termList.count); item += stride) {
    total = foldTwo(total, term(item));
  }
  return total;
}

// The threads of a workgroup share a block of terms, and take them in turns so that their reads are adjacent.
fn foldRun(run: u32) {
  let firstRun = run - run % LANES;
  let runsInBlock = min(LANES, launchItems.count - firstRun);
  folded[run] = foldRange(firstRun * RUN + run - firstRun, (firstRun + runsInBlock) * RUN, runsInBlock);
}

var<workgroup> laneTotals: array<vec4f, LANES>;

fn foldInWorkgroup(group: u32, lane: u32) {
  laneTotals[lane] = foldRange(lane, termList.count, LANES);
  for (var half = LANES / 2u; half > 0; half /= 2) {
    workgroupBarrier();
    if (lane < half) {
      laneTotals[lane] = foldTwo(laneTotals[lane], laneTotals[lane + half]);
    }
  }
  if (lane == 0) {
    folded[0] = laneTotals[0];
  }
}
