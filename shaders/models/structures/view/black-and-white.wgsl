// The black-and-white part is where the design's indicator is above a threshold, within the bounds of each element.
#include "lib/grid.wgsl"
#include "lib/threshold.wgsl"
#include "lib/ramp.wgsl"
#include "models/structures/problem/element-bounds.wgsl"

var<uniform> threshold: Threshold;
var<storage, read> indicator: array<f32>;
var<storage, read> elementBounds: array<ElementBounds>;
var<storage, read_write> partFractions: array<f32>;

fn gradientNormAt(index: u32) -> f32 {
  var gradient = vec3f(0);
  @unroll for (var axis = 0; axis < DIMENSIONS; axis++) {
    let ahead = indicator[indexBeside(cellAt(index), axis, 1)];
    let behind = indicator[indexBeside(cellAt(index), axis, -1)];
    gradient[axis] = (ahead - behind) / 2;
  }
  return max(length(gradient), 1e-3);
}

// This is the level set from which the part's surface is extracted. It is positive inside.
fn depthAt(index: u32) -> f32 {
  return indicator[index] - threshold.value;
}

fn partFractionAt(index: u32) -> f32 {
  let bounds = elementBounds[index];
  return clamp(0.5 + depthAt(index) / gradientNormAt(index), bounds.minFraction, bounds.maxFraction);
}

// These sum to the part's volume, and to its derivative with respect to the threshold.
fn volumeTerms(index: u32) -> vec4f {
  let bounds = elementBounds[index];
  let fraction = partFractionAt(index);
  let isCut = fraction > bounds.minFraction && fraction < bounds.maxFraction;
  let derivative = select(0, -1 / gradientNormAt(index), isCut);
  return bounds.volume * vec4f(fraction, derivative, 0, 0);
}

fn fillFraction(index: u32) {
  partFractions[index] = partFractionAt(index);
}

// Pictures expect the fractions to rise across the boundary as a smooth ramp.
fn fillSmoothedFraction(index: u32) {
  partFractions[index] = ramp(depthAt(index) / gradientNormAt(index));
}
