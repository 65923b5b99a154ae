// Makes three Gauss-Legendre points on each panel the heat's sources.
#include "lib/panel.wgsl"
#include "models/curvature/nufft-mbo/plane/sources.wgsl"

var<storage, read> panels: array<Panel>;

const GAUSS_POINTS = 0.5 + sqrt(0.15) * vec3f(-1, 0, 1);
const GAUSS_WEIGHTS = vec3f(5, 8, 5) / 18;

fn sourcesOfPanel(item: u32) {
  let panel = panels[item];
  @unroll for (var k = 0; k < 3; k++) {
    setSource(3 * item + k, pointOn(panel, GAUSS_POINTS[k]), GAUSS_WEIGHTS[k] * velocityOn(panel, GAUSS_POINTS[k]));
  }
}
