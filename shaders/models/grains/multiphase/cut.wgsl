// Deals each cell out among the phases whose heat reaches it. Phase i scores w_i = p_i sqrt(dt / pi) - sum of
// sigma_ij u_j. Then (w_i - w_j) sqrt(pi dt) / sigma_ij is how far the cell is on its side of the wall with j.
#include "lib/mixture.wgsl"
#include "lib/progress.wgsl"
#include "lib/ramp.wgsl"
#include "models/grains/multiphase/pressure.wgsl"
#include "models/grains/multiphase/tensions.wgsl"

struct Cut {
  steepness: f32, // sqrt(pi dt) / h
}

var<uniform> cut: Cut;
var<storage, read> heat: array<vec4u>;
var<storage, read_write> phases: array<vec4u>;

const PI = 3.14159265;
const FAR = 1e9;

fn cutCell(index: u32) {
  let near = unpackMixture(heat[index]);
  var between: mat4x4f;
  var scores: vec4f;
  @unroll for (var k = 0; k < 4; k++) {
    between[k] = tensionsOf(near.labels[k], near.labels);
    scores[k] = pressureAt(index, near.labels[k]) * cut.steepness / PI - dot(between[k], near.fractions);
  }
  let present = near.fractions > vec4f(0);
  var fractions: vec4f;
  @unroll for (var k = 0; k < 4; k++) {
    let rivals = present & (between[k] > vec4f(0));
    let beyond = (scores - scores[k]) * cut.steepness / select(vec4f(1), between[k], rivals);
    fractions[k] = select(0, ramp(-largestOf(select(vec4f(-FAR), beyond, rivals))), present[k]);
  }
  if (BINARY) {
    fractions = vec4f(heaviestOf(select(vec4f(-FAR), scores, present)));
  }
  let dealt = Mixture(near.labels, fractions);
  phases[index] = packFilled(dealt);
  if (any((fractions > vec4f(0)) & (near.labels != vec4u(0)))) {
    markPresent();
  }
}
