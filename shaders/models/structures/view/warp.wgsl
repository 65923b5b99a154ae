// Moves the surface of a 3D part by its magnified displacement.
#include "models/structures/analysis/response.wgsl"

struct Warp {
  nodes: vec3i,
  size: f32, // The largest displacement is drawn as this fraction of the size of the box.
}

var<uniform> warp: Warp;
var<uniform> peaks: Peaks;
var<storage, read> displacements: array<vec3f>;

// Interpolates the nodal displacements trilinearly.
fn shiftAt(place: vec3f) -> vec3f {
  let at = clamp(place, vec3f(0), vec3f(warp.nodes - 1));
  var total = vec3f(0);
  for (var corner = 0; corner < 8; corner++) {
    let offset = vec3i(corner & 1, (corner >> 1) & 1, corner >> 2);
    let node = min(vec3i(at) + offset, warp.nodes - 1);
    let weights = select(1 - fract(at), fract(at), offset == vec3i(1));
    total += weights.x * weights.y * weights.z * displacements[(node.z * warp.nodes.y + node.y) * warp.nodes.x + node.x];
  }
  return warp.size / max(peaks.displacement, 1e-30) * total;
}
