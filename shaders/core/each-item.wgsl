// Calls KERNEL for every item. A thread takes PER_THREAD of them, interleaved so that neighbours read neighbours.
#include "core/launch.wgsl"

@compute @workgroup_size(LANES)
fn main(
  @builtin(workgroup_id) group: vec3u,
  @builtin(num_workgroups) groups: vec3u,
  @builtin(local_invocation_index) lane: u32,
) {
  let first = groupIndex(group, groups) * LANES * PER_THREAD + lane;
  if (launchGate == 0 || first >= launchItems.count) {
    return;
  }
  prepareKernel(group);
  if (PER_THREAD == 1) {
    KERNEL(first);
    return;
  }
  let end = min(launchItems.count, first + LANES * PER_THREAD);
  for (var item = first; item < end; item += LANES) {
    KERNEL(item);
  }
}
