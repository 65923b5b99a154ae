// The terms of the reductions over the elements' responses.
#include "models/structures/analysis/response.wgsl"

var<storage, read> responses: array<ElementResponse>;
var<storage, read> stressFactors: array<f32>;
var<storage, read> fractions: array<f32>;
var<storage, read> volumes: array<f32>;

// The maxima of these are the `Peaks`. The displacement of void does not count.
fn peakTerms(index: u32) -> vec4f {
  let stress = stressFactors[index] * responses[index].stress;
  let displacement = select(0, responses[index].displacement, fractions[index] > 0.05);
  return vec4f(stress, displacement, 0, 0);
}

// The sums of these are the `Totals`.
fn totalTerms(index: u32) -> vec4f {
  let volume = fractions[index] * volumes[index];
  return vec4f(volume, responses[index].stressIntegral, 0, 0);
}
