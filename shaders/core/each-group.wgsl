// Calls KERNEL with a whole workgroup for every item, in uniform control flow, so that it may use barriers.
#include "core/launch.wgsl"

@compute @workgroup_size(LANES)
fn main(
  @builtin(workgroup_id) group: vec3u,
  @builtin(num_workgroups) groups: vec3u,
  @builtin(local_invocation_index) lane: u32,
) {
  let item = groupIndex(group, groups);
  if (launchGate != 0 && item < launchItems.count) {
    loadUniforms();
    KERNEL(item, lane);
  }
}
