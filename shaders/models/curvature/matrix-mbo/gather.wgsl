// This kernel reads the heat at each node's closest point, from the coefficients of its cubic B-spline.
#include "lib/spline.wgsl"
#include "models/curvature/matrix-mbo/nodes.wgsl"

var<storage, read> coefficients: array<f32>;
var<storage, read_write> gathered: array<f32>;

fn gatherNode(item: u32) {
  let node = nodes[item];
  let corner = indexOf(vec3i(node.closestPoint) - 1);
  let t = fract(node.closestPoint);
  let weights = mat3x4f(splineWeights(t.x), splineWeights(t.y), splineWeights(t.z));
  for (var entry = 0u; entry < SIZE * SIZE; entry++) {
    let start = startOfEntry(entry, 0);
    var sums = vec4f(0);
    @unroll for (var row = 0; row < 16; row++) {
      let at = start + corner + indexOf(vec3i(0, row % 4, row / 4));
      let values = vec4f(coefficients[at], coefficients[at + 1], coefficients[at + 2], coefficients[at + 3]);
      sums += weights[1][row % 4] * weights[2][row / 4] * values;
    }
    gathered[start + node.cell] = dot(sums, weights[0]);
  }
}
