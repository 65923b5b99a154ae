// Reads the analysis at the nodes of the result, masks it, adds the first guess back, and rounds it.
#include "lib/place.wgsl"
#include "models/fields/barnes/analysis.wgsl"

struct Output {
  cells: vec3i,
  offset: f32, // This is the constant part of the first guess.
  halo: vec3i,
  roundingStep: f32, // With 0 nothing is rounded.
}

var<uniform> output: Output;
// If IS_PROJECTED is set, this is the position of each node of the result in the analysis grid.
var<storage, read> mapPositions: array<vec2f>;
var<storage, read_write> field: array<f32>;
var<storage, read_write> coverage: array<f32>;

fn analysisAtResult(index: u32, cell: vec3i) -> Analysed {
  if (IS_PROJECTED) {
    let position = vec3f(mapPositions[index], 0);
    return interpolateAnalysis(indexOf(vec3i(position)), fract(position));
  }
  return analysed[indexOf(cell + output.halo)];
}

fn writeResult(index: u32) {
  let row = i32(index) / output.cells.x;
  let cell = vec3i(i32(index) - row * output.cells.x, row % output.cells.y, row / output.cells.y);
  let found = analysisAtResult(index, cell);
  // The exact sums reach every node, so they leave nothing masked.
  let hasValue = found.coverage >= 1 || (IS_EXACT && found.coverage > 0);
  let value = select(0, found.value, hasValue) + output.offset + background(pointOf(cell), 0);
  field[index] = select(value, output.roundingStep * round(value / output.roundingStep), output.roundingStep > 0);
  coverage[index] = select(found.coverage, max(found.coverage, 1e3), IS_EXACT);
}
