// The slopes of an optimiser's objective and of its one, aggregated limit.
#include "models/structures/analysis/response.wgsl"

var<uniform> mixture: mat2x4f; // for each, the weights of the volume, the compliance, the stress and the buckling
var<storage, read> responses: array<Response>;
var<storage, read> stressPartials: array<vec2f>;
var<storage, read> bucklingPartials: array<vec2f>;

// `rates` are those of the element's volume, its modulus, and the factors of its stress for yielding and for buckling.
fn slopesAt(index: u32, rates: vec4f) -> vec2f {
  let byStress = dot(stressPartials[index], rates.yz);
  let byBuckling = dot(bucklingPartials[index], rates.yw);
  return vec4f(rates.x, -responses[index].energy * rates.y, byStress, byBuckling) * mixture;
}
