// Widens a window to hold all that the unknowns of the finest grid reach on another.
#include "lib/list.wgsl"
#include "lib/window.wgsl"

struct Fit {
  nodes: vec3u, // along x, between x and the last axis, and along the last axis
  coarsening: f32, // the spacing of the coarse grid, in that of the finest
  stretch: vec2f, // 2 along an axis that has yet to be coarsened to it
}

var<uniform> extent: vec4f;
var<uniform> fit: Fit;
var<storage, read_write> window: Window;
var<storage, read_write> header: List;

fn fitWindow(item: u32) {
  if (extent.z < 0) {
    return;
  }
  let first = fit.stretch * floor(-extent.xy / fit.coarsening) - (fit.stretch - 1);
  let end = fit.stretch * ceil(extent.zw / fit.coarsening) + fit.stretch;
  let lines = vec2u(1, fit.nodes.y);
  window.first = min(window.first, vec2u(max(first, vec2f(0))) * lines);
  window.end = max(window.end, min(vec2u(end), fit.nodes.xz) * lines);
  let size = window.end - window.first;
  header.groups = listOf(size.x * ((size.y + DOWN_A_COLUMN - 1) / DOWN_A_COLUMN)).groups;
}
