// Terms of the area inside the panels, and of its derivative by the level: minus the integral of 1 / |grad u|.
#include "lib/panel.wgsl"
#include "models/curvature/nufft-mbo/heat.wgsl"

var<storage, read> panels: array<Panel>;

fn term(item: u32) -> vec4f {
  let panel = panels[item];
  let steepness = max(length(heatAt(panel.middle).gradient), 1e-6);
  return vec4f(areaOf(panel), -distance(panel.start, panel.end) / steepness, 0, 0);
}
