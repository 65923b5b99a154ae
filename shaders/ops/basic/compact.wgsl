// Stream compaction over the caller's `fn copies(item: u32) -> u32`.
#include "lib/list.wgsl"

struct Compaction {
  count: u32,
  capacity: u32,
}

var<uniform> compaction: Compaction;
var<storage, read_write> runStarts: array<u32>;
var<storage, read_write> entries: array<vec2u>;
var<storage, read_write> kept: List;

fn endOfRun(run: u32) -> u32 {
  return min((run + 1) * RUN, compaction.count);
}

fn countRun(run: u32) {
  var total = 0u;
  for (var item = run * RUN; item < endOfRun(run); item++) {
    total += copies(item);
  }
  runStarts[run] = total;
}

// A run that keeps nothing is not looked at again.
fn listRun(run: u32) {
  var next = runStarts[run];
  let end = min(runStarts[run + 1], compaction.capacity);
  for (var item = run * RUN; next < end && item < endOfRun(run); item++) {
    let count = copies(item);
    for (var copy = 0u; copy < count && next < end; copy++) {
      entries[next] = vec2u(item, copy);
      next++;
    }
  }
  if (endOfRun(run) == compaction.count) {
    kept = listOf(end);
  }
}
