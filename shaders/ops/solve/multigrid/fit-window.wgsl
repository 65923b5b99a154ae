// Widens the window of a coarse grid until it holds every node that the unknowns of the finest grid reach.
#include "lib/list.wgsl"
#include "lib/window.wgsl"

// The bounding box of the unknowns on the finest grid, along x and along the last axis.
struct Extent {
  negatedMin: vec2f,
  max: vec2f, // This is negative if there are no unknowns.
}

struct Fit {
  nodes: vec3u, // The grid has these nodes along x, along any middle axis, and along the last axis.
  coarsening: f32, // This is the spacing of the multigrid level, over that of the finest.
  stretch: vec2f, // This is 2 along an axis that has yet to be coarsened to that level, and otherwise 1.
}

var<uniform> extent: Extent;
var<uniform> fit: Fit;
var<storage, read_write> window: Window;
var<storage, read_write> header: List;

fn fitWindow(item: u32) {
  if (extent.max.x < 0) {
    return;
  }
  let first = fit.stretch * floor(-extent.negatedMin / fit.coarsening) - (fit.stretch - 1);
  let end = fit.stretch * ceil(extent.max / fit.coarsening) + fit.stretch;
  let lines = vec2u(1, fit.nodes.y);
  window.first = min(window.first, vec2u(max(first, vec2f(0))) * lines);
  window.end = max(window.end, min(vec2u(end), fit.nodes.xz) * lines);
  let size = window.end - window.first;
  header.groups = listOf(size.x * ((size.y + LINES_PER_THREAD - 1) / LINES_PER_THREAD)).groups;
}
