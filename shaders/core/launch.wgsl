// Every kernel is told this about its dispatch.
#include "lib/list.wgsl"

var<uniform> launchItems: List;
var<uniform> launchGate: u32;

// Large dispatches are folded into rows.
fn groupIndex(group: vec3u, groups: vec3u) -> u32 {
  return group.y * groups.x + group.x;
}

fn prepareKernel(group: vec3u) {
  // The condition always holds. Lavapipe then cannot write the uniforms into the kernel, which crashes Mesa 22.
  if (!IS_LLVMPIPE || group.z == 0) {
    loadUniforms();
  }
}
