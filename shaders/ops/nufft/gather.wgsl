// Sums the grid, times the window, around each point.
#include "ops/nufft/points.wgsl"

var<storage, read> nodes: array<vec2f>;
var<storage, read_write> gathered: array<vec2f>;

fn loadPatch(first: vec3i, layer: i32) -> Patch {
  let x = indicesAlong(0, first.x);
  let y = indicesAlong(1, first.y);
  let z = indicesAlong(2, first.z)[layer];
  var values: Patch;
  @unroll for (var j = 0; j < WIDTH_Y; j++) {
    @unroll for (var i = 0; i < WIDTH; i++) {
      values[j][i] = nodes[z + y[j] + x[i]];
    }
  }
  return values;
}

fn gatherRun(run: u32) {
  for (var layer = 0; layer < WIDTH_Z; layer++) {
    var point = run * RUN;
    var footprint = footprintOf(point);
    while (point < endOfRun(run)) {
      let first = footprint.first;
      let values = loadPatch(first, layer);
      while (point < endOfRun(run) && all(footprint.first == first)) {
        let x = weightsAlong(0, footprint.inset.x);
        let y = weightsAlong(1, footprint.inset.y);
        var total = vec2f(0);
        @unroll for (var j = 0; j < WIDTH_Y; j++) {
          var row = vec2f(0);
          @unroll for (var i = 0; i < WIDTH; i++) {
            row += values[j][i] * x[i];
          }
          total += row * y[j];
        }
        total *= weightsAlong(2, footprint.inset.z)[layer];
        if (layer > 0) {
          total += gathered[ownerOf(point)];
        }
        gathered[ownerOf(point)] = total;
        point++;
        footprint = footprintOf(min(point, endOfRun(run) - 1));
      }
    }
  }
}
