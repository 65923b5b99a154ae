// Sums the grid, times the window, around each point.
#include "ops/nufft/points.wgsl"

var<storage, read> nodes: array<vec2f>;
var<storage, read_write> gathered: array<vec2f>;

fn loadPatch(first: vec3i, layer: i32) -> Patch {
  let columns = indicesAlong(0, first.x);
  let rows = indicesAlong(1, first.y);
  let layerStart = indicesAlong(2, first.z)[layer];
  var values: Patch;
  @unroll for (var tapY = 0; tapY < WIDTH_Y; tapY++) {
    @unroll for (var tapX = 0; tapX < WIDTH; tapX++) {
      values[tapY][tapX] = nodes[layerStart + rows[tapY] + columns[tapX]];
    }
  }
  return values;
}

fn gatherRun(run: u32) {
  for (var layer = 0; layer < WIDTH_Z; layer++) {
    var point = run * RUN_LENGTH;
    var footprint = footprintOf(point);
    while (point < endOfRun(run)) {
      let first = footprint.first;
      let values = loadPatch(first, layer);
      while (point < endOfRun(run) && all(footprint.first == first)) {
        let weightsX = weightsAlong(0, footprint.inset.x);
        let weightsY = weightsAlong(1, footprint.inset.y);
        var total = vec2f(0);
        @unroll for (var tapY = 0; tapY < WIDTH_Y; tapY++) {
          var row = vec2f(0);
          @unroll for (var tapX = 0; tapX < WIDTH; tapX++) {
            row += values[tapY][tapX] * weightsX[tapX];
          }
          total += row * weightsY[tapY];
        }
        total *= weightsAlong(2, footprint.inset.z)[layer];
        if (layer > 0) {
          total += gathered[originalIndexOf(point)];
        }
        gathered[originalIndexOf(point)] = total;
        point++;
        footprint = footprintOf(min(point, endOfRun(run) - 1));
      }
    }
  }
}
