// Terms of the volume inside the triangles, and of its derivative by the level: minus the integral of 1 / |grad u|.
#include "models/curvature/nufft-mbo/ray.wgsl"
#include "models/curvature/nufft-mbo/space/triangle.wgsl"

var<storage, read> triangles: array<Triangle>;

fn term(item: u32) -> vec4f {
  let measures = volumeAndArea(triangles[item]);
  let steepness = max(length(heatAt(triangles[item].middles[0]).gradient), 1e-6);
  return vec4f(measures.x, -measures.y / steepness, 0, 0);
}
