// What a step leaves besides its triangles, and what is seen of them.
#include "lib/threshold.wgsl"
#include "lib/progress.wgsl"
#include "lib/ramp.wgsl"
#include "models/curvature/nufft-mbo/space/triangle.wgsl"

struct Limits {
  reach: vec3f,
  triangles: u32,
}

var<uniform> limits: Limits;
var<uniform> level: Threshold;
var<storage, read> triangles: array<Triangle>;
var<storage, read> nodes: array<vec2f>;
var<storage, read_write> levelSet: array<f32>;
var<storage, read_write> shown: array<f32>;

// Near the front this is the distance to it, negative inside.
fn keepLevel(node: u32) {
  levelSet[node] = (level.value - nodes[node].x) * NODES_PER_HEAT;
}

fn showShare(node: u32) {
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
  return vec4f(volumeAndArea(triangles[item]), 0, 0);
}
