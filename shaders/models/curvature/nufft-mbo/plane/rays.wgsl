// Spaces the markers evenly again, casts a normal ray from each, and finds the new front on it.
#include "lib/threshold.wgsl"
#include "models/curvature/nufft-mbo/plane/heat.wgsl"
#include "models/curvature/nufft-mbo/plane/markers.wgsl"

struct Ray {
  origin: vec2f,
  outward: vec2f,
}

var<uniform> threshold: Threshold;
var<storage, read_write> distances: array<u32>; // These are the chords in fixed point, and then their prefix sums.
var<storage, read_write> rays: array<Ray>;
var<storage, read_write> roots: array<vec2f>;

// A node spacing is this many units of the fixed point.
const PER_SPACING = 65536.0;
const RAY_SAMPLES = 9;

fn measureChord(marker: u32) {
  distances[marker] = 1 + u32(PER_SPACING * distance(curve[marker], curve[nextInLoop(marker)]));
}

// Finds the point at this marker's even share of the loop's length, by binary search, and gives the normal there.
fn evenlySpacedRay(marker: u32) -> Ray {
  let first = firstOfLoop(marker);
  let targetLength = f32(distances[first + loops.length] - distances[first]) * f32(marker - first) / f32(loops.length);
  var before = first;
  for (var after = first + loops.length; after > before + 1;) {
    let middle = (before + after) / 2;
    if (f32(distances[middle] - distances[first]) <= targetLength) {
      before = middle;
    } else {
      after = middle;
    }
  }
  let t = (targetLength - f32(distances[before] - distances[first])) / f32(distances[before + 1] - distances[before]);
  let tangent = mix(tangentAt(before), tangentAt(nextInLoop(before)), t);
  return Ray(pointAfter(before, t), vec2f(tangent.y, -tangent.x) / max(length(tangent), 1e-20));
}

// If the heat does not fall all along the ray, another arc is within twice its reach.
fn castRay(marker: u32) {
  let ray = evenlySpacedRay(marker);
  rays[marker] = ray;
  for (var sample = 0; sample < RAY_SAMPLES; sample++) {
    let s = REACH * (2 * f32(sample) / (RAY_SAMPLES - 1) - 1);
    if (dot(heatAt(ray.origin + s * ray.outward).gradient, ray.outward) >= 0) {
      noteFailure();
    }
  }
}

fn findRoot(marker: u32) {
  let ray = rays[marker];
  let s = crossingOnRay(ray.origin, ray.outward, threshold.value, vec2f(-REACH, REACH), 0);
  roots[marker] = ray.origin + s * ray.outward;
  if (abs(s) > 0.95 * REACH) {
    noteFailure();
  }
}
