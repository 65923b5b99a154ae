// These terms sum to the two parts of the energy: the heat content Σ σ_ij f_i u_j / 2, and the energy of the ramp.
#include "lib/mixture.wgsl"
#include "models/grains/multiphase/tensions.wgsl"

var<storage, read> phases: array<vec4u>;
var<storage, read> heat: array<vec4u>;

fn term(index: u32) -> vec4f {
  let here = unpackMixture(phases[index]);
  let diffused = unpackMixture(heat[index]);
  // A cell keeps only four diffused fractions. What they lack of 1 is counted as other phases, with a tension of 1.
  var heatContent = 1 - dot(diffused.fractions, vec4f(1));
  @unroll for (var k = 0; k < 4; k++) {
    heatContent += here.fractions[k] * dot(tensionsOf(here.labels[k], diffused.labels), diffused.fractions);
  }
  // This is W(f), whose derivative is the inverse of the ramp.
  let minority = max(vec4f(0), min(here.fractions, 1 - here.fractions));
  let rampEnergy = dot(minority, sqrt(2 * minority) * 2 / 3 - 1) * tensionOf(ownerOf(here), runnerUpOf(here));
  return vec4f(heatContent, rampEnergy, 0, 0) / 2;
}
