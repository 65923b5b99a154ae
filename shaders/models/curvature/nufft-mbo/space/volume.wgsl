// These terms sum to the volume inside the triangles, and to its derivative by the threshold, which is -∫ 1 / |∇u|.
#include "models/curvature/nufft-mbo/common/ray.wgsl"
#include "models/curvature/nufft-mbo/space/triangle.wgsl"

var<storage, read> triangles: array<Triangle>;

fn term(item: u32) -> vec4f {
  let measures = volumeAndArea(triangles[item]);
  let steepness = max(length(heatAt(triangles[item].middles[0]).gradient), 1e-6);
  return vec4f(measures.volume, -measures.area / steepness, 0, 0);
}
