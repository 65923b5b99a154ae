// These terms sum to the area inside the panels, and to its derivative by the threshold, which is -∫ 1 / |∇u|.
#include "lib/panel.wgsl"
#include "models/curvature/nufft-mbo/plane/heat.wgsl"

var<storage, read> panels: array<Panel>;

fn term(item: u32) -> vec4f {
  let panel = panels[item];
  let steepness = max(length(heatAt(panel.middle).gradient), 1e-6);
  return vec4f(areaOf(panel), -distance(panel.start, panel.end) / steepness, 0, 0);
}
