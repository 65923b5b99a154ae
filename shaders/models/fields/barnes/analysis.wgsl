// Turns the sums P and Q into the analysed field F, and interpolates that between the nodes. P sums the samples'
// weighted residuals, and Q their weights.
#include "lib/grid.wgsl"
#include "models/fields/barnes/sample.wgsl"

struct Analysed {
  value: f32, // This is F, less the first guess.
  coverage: f32, // A node is masked where this is below 1.
}

// The coverage is Q times this factor.
struct CoverageOfWeight {
  factor: f32,
}

var<uniform> coverageOfWeight: CoverageOfWeight;
var<storage, read_write> analysed: array<Analysed>;

fn resetResidual(index: u32) {
  samples[index].residual = samples[index].value;
}

// Gives P / Q, or 0 where the coverage is below `minCoverage`.
fn weightedMeanAt(node: u32, minCoverage: f32) -> Analysed {
  let residualSum = sums[node].x;
  let weightSum = sums[node].y;
  let coverage = weightSum * coverageOfWeight.factor;
  return Analysed(select(0, residualSum / weightSum, coverage >= minCoverage), coverage);
}

// The coverage of the first stage is that of the result, which is masked only at the end.
fn startAnalysis(node: u32) {
  analysed[node] = weightedMeanAt(node, 1e-20);
}

// A correction adds nothing where its own, narrower Gaussian leaves the node masked.
fn addCorrection(node: u32) {
  analysed[node].value += weightedMeanAt(node, 1).value;
}

fn interpolateAnalysis(lowestNode: u32, fraction: vec3f) -> Analysed {
  var total = Analysed(0, 0);
  for (var corner = 0u; corner < 1u << DIMENSIONS; corner++) {
    let weight = cornerWeight(fraction, corner);
    let atCorner = analysed[lowestNode + indexOf(offsetOfCorner(corner))];
    total.value += weight * atCorner.value;
    total.coverage += weight * atCorner.coverage;
  }
  return total;
}
