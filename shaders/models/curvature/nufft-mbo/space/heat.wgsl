// Evaluates the heat anywhere, by the gathering half of a type-2 NUFFT. Points are in node spacings from the middle node.
#include "ops/nufft/window.wgsl"

alias Point = vec3f;

struct HeatNode {
  heat: f32,
  deconvolved: f32, // The heat between the nodes is the sum of this under a window.
}

var<storage, read> nodes: array<HeatNode>;

fn heatOnNode(node: vec3i) -> f32 {
  return nodes[(node.z * fine.cells.y + node.y) * fine.cells.x + node.x].heat;
}

fn heatAt(point: Point) -> Heat {
  let footprint = footprintAt(fine.cells / 2, point);
  let columns = indicesAlong(0, footprint.first.x);
  let rows = indicesAlong(1, footprint.first.y);
  let layers = indicesAlong(2, footprint.first.z);
  let x = array(weightsAlong(0, footprint.inset.x), slopesAt(footprint.inset.x));
  let y = array(weightsAlong(1, footprint.inset.y), slopesAt(footprint.inset.y));
  let z = array(weightsAlong(2, footprint.inset.z), slopesAt(footprint.inset.z));
  var heat: Heat;
  for (var k = 0; k < WIDTH; k++) {
    var layer = vec3f(0);
    @unroll for (var j = 0; j < WIDTH; j++) {
      var row = vec2f(0);
      @unroll for (var i = 0; i < WIDTH; i++) {
        row += nodes[layers[k] + rows[j] + columns[i]].deconvolved * vec2f(x[0][i], x[1][i]);
      }
      layer += vec3f(row * y[0][j], row.x * y[1][j]);
    }
    heat.value += layer.x * z[0][k];
    heat.gradient += vec3f(layer.yz * z[0][k], layer.x * z[1][k]);
  }
  return heat;
}
