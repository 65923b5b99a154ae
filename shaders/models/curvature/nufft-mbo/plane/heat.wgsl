// Evaluates the heat anywhere, by the gathering half of a type-2 NUFFT. Points are in node spacings from the middle node.
#include "models/curvature/nufft-mbo/common/ray.wgsl"
#include "ops/nufft/window.wgsl"

alias Point = vec2f;

struct HeatNode {
  heat: f32,
  deconvolved: f32, // The heat between the nodes is the sum of this under a window.
}

var<storage, read> nodes: array<HeatNode>;

fn heatOnNode(index: u32) -> f32 {
  return nodes[index].heat;
}

fn heatAt(point: vec2f) -> Heat {
  let footprint = footprintAt(fine.cells / 2, vec3f(point, 0));
  let columns = indicesAlong(0, footprint.first.x);
  let rows = indicesAlong(1, footprint.first.y);
  let x = array(weightsAlong(0, footprint.inset.x), slopesAt(footprint.inset.x));
  let y = array(weightsAlong(1, footprint.inset.y), slopesAt(footprint.inset.y));
  var heat: Heat;
  for (var j = 0; j < WIDTH; j++) {
    var row = vec2f(0);
    @unroll for (var i = 0; i < WIDTH; i++) {
      row += nodes[rows[j] + columns[i]].deconvolved * vec2f(x[0][i], x[1][i]);
    }
    heat.value += row.x * y[0][j];
    heat.gradient += vec2f(row.y * y[0][j], row.x * y[1][j]);
  }
  return heat;
}
