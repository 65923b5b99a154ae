// Spreads each sample over the corners of its cell.
#include "lib/grid.wgsl"
#include "models/fields/barnes/sample.wgsl"

struct Injection {
  corner: u32,
}

var<uniform> injection: Injection;
// The samples are sorted by cell. This is the first of each cell that has any.
var<storage, read> cellStarts: array<u32>;

fn clearSums(node: u32) {
  sums[node] = vec2f(0);
}

// No two cells have the same node at the same corner, so one pass for each corner needs no atomics.
fn injectCorner(cell: u32) {
  var total = vec2f(0);
  for (var index = cellStarts[cell]; index < cellStarts[cell + 1]; index++) {
    let sample = samples[index];
    total += sample.weight * cornerWeight(sample.fraction, injection.corner) * vec2f(sample.residual, 1);
  }
  sums[samples[cellStarts[cell]].node + indexOf(offsetOfCorner(injection.corner))] += total;
}
