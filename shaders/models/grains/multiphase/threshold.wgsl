// Divides each cell among the phases whose heat reaches it. Phase i scores w_i = p_i sqrt(dt / pi) - sum of
// sigma_ij u_j. Then (w_i - w_j) sqrt(pi dt) / sigma_ij is how far the cell is on its side of the wall with j.
// The phase's fraction is the ramp of the smallest such distance in cells, and the fractions are scaled to sum to 1.
#include "lib/mixture.wgsl"
#include "lib/progress.wgsl"
#include "lib/ramp.wgsl"
#include "models/grains/multiphase/pressure.wgsl"
#include "models/grains/multiphase/tensions.wgsl"

struct SubCellRamp {
  steepness: f32, // This is sqrt(π dt) / h, which turns a difference of scores into a distance in cells.
}

var<uniform> subCell: SubCellRamp;
var<storage, read> heat: array<vec4u>;
var<storage, read_write> phases: array<vec4u>;

const PI = 3.14159265;
const FAR = 1e9;

fn thresholdCell(index: u32) {
  let diffused = unpackMixture(heat[index]);
  var pairTensions: mat4x4f;
  var scores: vec4f;
  @unroll for (var k = 0; k < 4; k++) {
    pairTensions[k] = tensionsOf(diffused.labels[k], diffused.labels);
    // pressureAt gives p h, so the first term is p sqrt(dt / pi).
    scores[k] = pressureAt(index, diffused.labels[k]) * subCell.steepness / PI - dot(pairTensions[k], diffused.fractions);
  }
  let present = diffused.fractions > vec4f(0);
  var fractions: vec4f;
  @unroll for (var k = 0; k < 4; k++) {
    let rivals = present & (pairTensions[k] > vec4f(0));
    // Each lane is how many cells this one lies beyond the wall with a rival, on the rival's side.
    let beyond = (scores - scores[k]) * subCell.steepness / select(vec4f(1), pairTensions[k], rivals);
    fractions[k] = select(0, ramp(-largestOf(select(vec4f(-FAR), beyond, rivals))), present[k]);
  }
  if (BINARY) {
    fractions = vec4f(heaviestOf(select(vec4f(-FAR), scores, present)));
  }
  let thresholded = Mixture(diffused.labels, fractions);
  phases[index] = packFilled(thresholded);
  if (any((fractions > vec4f(0)) & (diffused.labels != vec4u(0)))) {
    markPresent();
  }
}
