// Calls KERNEL for every item in a window. A thread takes PER_THREAD of them, down a column.
#include "core/launch.wgsl"
#include "lib/window.wgsl"

var<uniform> launchWindow: Window;

@compute @workgroup_size(LANES)
fn main(
  @builtin(workgroup_id) group: vec3u,
  @builtin(num_workgroups) groups: vec3u,
  @builtin(local_invocation_index) lane: u32,
) {
  let window = launchWindow;
  let thread = groupIndex(group, groups) * LANES + lane;
  let width = window.end.x - window.first.x;
  let first = window.first + vec2u(thread % width, thread / width * PER_THREAD);
  if (launchGate == 0 || first.y >= window.end.y) {
    return;
  }
  prepareKernel(group);
  let end = min(window.end.y, first.y + PER_THREAD) * window.stride;
  for (var item = first.y * window.stride + first.x; item < end; item += window.stride) {
    KERNEL(item);
  }
}
