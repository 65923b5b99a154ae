// One step of the filter on one function, in the listed tiles.
#include "models/curvature/median-filter/median.wgsl"
#include "models/curvature/median-filter/plateau.wgsl"

struct Filtering {
  fidelity: f32,
  lowest: f32, // of the change: -3e38, or 0 in the half of a two-step filter that only raises
  highest: f32,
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
  var median = bracket.x;
  if (filtering.fidelity > 0) {
    bracket = originals[index] + vec2f(-1, 1) / filtering.fidelity;
  }
  if (bracket.x < bracket.y) {
    median = medianWithin(bracket, filtering.fidelity, originals[index]);
  }
  filtered[index] = snapped(clamp(median, levelSet[index] + filtering.lowest, levelSet[index] + filtering.highest));
}
