// Takes one step of the filter on one function, in the listed tiles.
#include "models/curvature/median-filter/median.wgsl"
#include "models/curvature/median-filter/plateau.wgsl"

struct Filtering {
  fidelity: f32,
  minChange: f32, // The change of a value is clamped. Each half of the two-step filter has one of these bounds at 0.
  maxChange: f32,
}

var<uniform> filtering: Filtering;
var<storage, read> originals: array<f32>;
var<storage, read_write> filtered: array<f32>;

fn filterCell(item: u32) {
  let cell = listedCell(item);
  if (!isInGrid(cell)) {
    return;
  }
  let index = indexOf(cell);
  var bracket = takeSamples(0, cell);
  var median = bracket.low;
  if (filtering.fidelity > 0) {
    bracket = Bracket(originals[index] - 1 / filtering.fidelity, originals[index] + 1 / filtering.fidelity);
  }
  if (bracket.low < bracket.high) {
    median = medianWithin(bracket, filtering.fidelity, originals[index]);
  }
  filtered[index] = snapped(clamp(median, levelSet[index] + filtering.minChange, levelSet[index] + filtering.maxChange));
}
