// The exact sums P and Q at a batch of nodes. They are kept relative to the Gaussian of the nearest sample so far, so
// that a small width cannot make them underflow.
#include "models/fields/barnes/sample.wgsl"

struct Batch {
  firstNode: u32,
  sampleCount: u32,
  exponentFactor: f32, // 1 / (2 sigma^2)
}

var<uniform> batch: Batch;
// The positions are on the unit sphere if ON_SPHERE is set.
var<storage, read> nodePositions: array<vec3f>;
var<storage, read> samplePositions: array<vec3f>;

// Far from all samples the sums stop falling at exp(-MAX_EXPONENT), so that their quotient is still defined.
const MAX_EXPONENT = 40;

fn squaredDistance(one: vec3f, other: vec3f) -> f32 {
  let chord = one - other;
  var square = dot(chord, chord);
  if (ON_SPHERE) {
    // This series turns the square of a chord into that of its arc.
    square *= 1 + square / 12 + square * square / 90;
  }
  return square;
}

fn sumAtNode(item: u32) {
  let node = min(batch.firstNode + item, arrayLength(&nodePositions) - 1);
  let position = nodePositions[node];
  var minExponent = 1e30;
  var total = vec2f(0);
  for (var index = 0u; index < batch.sampleCount; index++) {
    let exponent = squaredDistance(samplePositions[index], position) * batch.exponentFactor;
    let ratio = exp(-abs(exponent - minExponent));
    let contribution = samples[index].weight * vec2f(samples[index].residual, 1);
    total = select(total + ratio * contribution, ratio * total + contribution, exponent < minExponent);
    minExponent = min(minExponent, exponent);
  }
  sums[node] = total * exp(-min(minExponent, MAX_EXPONENT));
}
