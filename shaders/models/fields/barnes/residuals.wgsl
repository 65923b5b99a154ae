// Updates the residual r = f - F(x) of each sample, in the course of the reduction that sums c r^2 and c.
#include "models/fields/barnes/analysis.wgsl"

fn term(index: u32) -> vec4f {
  let sample = samples[index];
  let residual = sample.value - interpolateAnalysis(sample.node, sample.fraction).value;
  samples[index].residual = residual;
  let weightedSquare = sample.weight * (residual * residual);
  return vec4f(weightedSquare, sample.weight, 0, 0);
}
