// With PEAKS, terms whose maxima are the peak stress and the deflection. Otherwise terms that sum to the volume and to
// the integral of the stress's power.
#include "models/structures/analysis/response.wgsl"

var<storage, read> responses: array<Response>;
var<storage, read> relaxations: array<f32>;
var<storage, read> fractions: array<f32>;
var<storage, read> volumes: array<f32>;

fn term(index: u32) -> vec4f {
  let response = responses[index];
  if (PEAKS) {
    return vec4f(relaxations[index] * response.stress, select(0, response.deflection, fractions[index] > 0.05), 0, 0);
  }
  return vec4f(fractions[index] * volumes[index], response.power, 0, 0);
}
