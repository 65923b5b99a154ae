// Keeps the front as a level set too, checks its limits, and shows and measures it.
#include "lib/threshold.wgsl"
#include "lib/progress.wgsl"
#include "lib/ramp.wgsl"
#include "models/curvature/nufft-mbo/space/triangle.wgsl"

struct Limits {
  reach: vec3f,
  triangles: u32,
}

var<uniform> limits: Limits;
var<uniform> threshold: Threshold;
var<storage, read> triangles: array<Triangle>;
var<storage, read> nodes: array<vec2f>; // The real part of each is the heat.
var<storage, read_write> levelSet: array<f32>;
var<storage, read_write> shown: array<f32>;

// Near the front this is the distance to it, negative inside. NODES_PER_HEAT is 1 over the slope of the heat at a flat
// front, which is sqrt(4π dt) in node spacings.
fn storeLevelSet(node: u32) {
  levelSet[node] = (threshold.value - nodes[node].x) * NODES_PER_HEAT;
}

fn showFraction(node: u32) {
  shown[node] = ramp(-levelSet[node]);
}

fn showHeat(node: u32) {
  shown[node] = nodes[node].x;
}

// Reports that there is a front, and whether it has outgrown its box or its buffer.
fn guardTriangle(item: u32) {
  if (item == 0) {
    markPresent();
  }
  if (any(abs(triangles[item].corners[0].position) > limits.reach)) {
    raiseFault(OUTGROWN);
  }
  if (item + 1 == limits.triangles) {
    raiseFault(TOO_INTRICATE);
  }
}

fn term(item: u32) -> vec4f {
  let measures = volumeAndArea(triangles[item]);
  return vec4f(measures.volume, measures.area, 0, 0);
}
