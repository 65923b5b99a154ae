// The terms of the geometric mean of the shape sensitivity along the boundary. The sensitivity at a point load dwarfs the
// rest, so the speed is scaled by this mean, and not by the largest value.
#include "models/structures/level-set-topopt/nodes.wgsl"

var<uniform> magnitudeMean: WeightedMean;
var<storage, read> levelSet: array<f32>;
var<storage, read> sensitivities: array<f32>;

// This is a hat function round the boundary, wherever that is free to move.
fn boundaryWeight(node: u32) -> f32 {
  let isFree = (levelSet[node] < nodeData[node].upperBound - 1e-3) & (nodeData[node].signedVolume > 0);
  return select(0, max(0, 1 - abs(levelSet[node])), isFree);
}

// These sum to `magnitudeMean`.
fn magnitudeTerms(node: u32) -> vec4f {
  let weight = boundaryWeight(node);
  return vec4f(weight, weight * abs(sensitivities[node]), 0, 0);
}

// These sum to the `WeightedMean` of the logarithm. A floor of a thousandth of the mean magnitude keeps that finite.
fn logarithmTerms(node: u32) -> vec4f {
  let weight = boundaryWeight(node);
  let minSensitivity = max(1e-30, 1e-3 * magnitudeMean.total / max(magnitudeMean.weight, 1e-20));
  return vec4f(weight, weight * log(max(sensitivities[node], minSensitivity)), 0, 0);
}
