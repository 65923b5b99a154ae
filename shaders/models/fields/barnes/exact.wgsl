// The exact sums at some nodes. The nearest sample so far has the weight 1, so a small width cannot underflow.
#include "models/fields/barnes/analyse.wgsl"

struct Exact {
  first: f32, // node
  halfPrecision: f32, // 1 / (2 sigma^2)
  count: f32,
}

var<uniform> exact: Exact;
var<storage, read> nodePlaces: array<vec4f>; // on the unit sphere, or in the plane
var<storage, read> samplePlaces: array<vec4f>;

fn sumNode(item: u32) {
  let node = min(u32(exact.first) * launchItems.count + item, arrayLength(&nodePlaces) - 1);
  let place = nodePlaces[node].xyz;
  var least = 1e30;
  var total = vec2f(0);
  for (var index = 0u; index < u32(exact.count); index++) {
    let chord = samplePlaces[index].xyz - place;
    var square = dot(chord, chord);
    if (ON_SPHERE) {
      square *= 1 + square / 12 + square * square / 90;
    }
    let exponent = square * exact.halfPrecision;
    let factor = exp(-abs(exponent - least));
    let own = samples[index].weight * vec2f(samples[index].residual, 1);
    total = select(total + factor * own, factor * total + own, exponent < least);
    least = min(least, exponent);
  }
  // Far from all samples the coverage stops falling, so that the quotient lasts.
  sums[node] = total * exp(-min(least, 40));
}
