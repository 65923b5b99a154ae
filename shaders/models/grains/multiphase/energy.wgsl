// Terms of the energy: the heat content, sum of sigma_ij f_i u_j / 2, and the mixing term that goes with the ramp.
#include "lib/mixture.wgsl"
#include "models/grains/multiphase/tensions.wgsl"

var<storage, read> phases: array<vec4u>;
var<storage, read> heat: array<vec4u>;

fn term(index: u32) -> vec4f {
  let here = unpackMixture(phases[index]);
  let near = unpackMixture(heat[index]);
  // Heat that found no slot is another phase's.
  var content = 1 - dot(near.fractions, vec4f(1));
  @unroll for (var k = 0; k < 4; k++) {
    content += here.fractions[k] * dot(tensionsOf(here.labels[k], near.labels), near.fractions);
  }
  // W(f), whose derivative is the inverse of the ramp.
  let minor = max(vec4f(0), min(here.fractions, 1 - here.fractions));
  let mixing = dot(minor, sqrt(2 * minor) * 2 / 3 - 1) * tensionOf(ownerOf(here), runnerUpOf(here));
  return vec4f(content, mixing, 0, 0) / 2;
}
