// These kernels apply the subcell threshold at the walls between rotations and reflections.
// The fraction of the rotation is 1/2 + (score - threshold) / width, where the ramp's width is
// the score's change over one cell.
#include "lib/threshold.wgsl"
#include "models/curvature/matrix-mbo/nodes.wgsl"

var<uniform> threshold: Threshold;
var<storage, read> scores: array<f32>;
var<storage, read> weights: array<u32>;
var<storage, read_write> widths: array<f32>;
var<storage, read_write> fractions: array<f32>;

// A neighbour outside the band has the score 0, and the difference is then one-sided.
fn findRampWidth(node: u32) {
  let index = cellOfNode(node);
  let cell = cellAt(index);
  var change = vec3f(0);
  @unroll for (var axis = 0; axis < DIMENSIONS; axis++) {
    let below = scores[indexBeside(cell, axis, -1)];
    let above = scores[indexBeside(cell, axis, 1)];
    let difference = select(scores[index], above, above > 0) - select(scores[index], below, below > 0);
    change[axis] = difference / select(1.0, 2.0, (below > 0) & (above > 0));
  }
  widths[index] = max(length(change), 1e-6);
}

fn fractionOf(cell: u32) -> f32 {
  return saturate(0.5 + (scores[cell] - threshold.value) / widths[cell]);
}

fn findFraction(node: u32) {
  fractions[cellOfNode(node)] = fractionOf(cellOfNode(node));
}

// The terms are the weight of the rotations, and its derivative by the threshold.
fn term(node: u32) -> vec4f {
  let cell = cellOfNode(node);
  let fraction = fractionOf(cell);
  let derivative = select(0, -1 / widths[cell], fraction > 0 && fraction < 1);
  return f32(weights[cell]) * vec4f(fraction, derivative, 0, 0);
}
