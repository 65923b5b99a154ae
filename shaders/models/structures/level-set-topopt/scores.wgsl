// The level set as a score from 0 to 1, without what lies where there is no room.
#include "ops/elastic/elements.wgsl"

var<storage, read> levelSet: array<f32>;
var<storage, read> limits: array<vec2f>;
var<storage, read_write> nodalScores: array<f32>;

fn scoreNode(row: u32) {
  var room = 0.0;
  for (var corner = 0u; corner < CORNERS; corner++) {
    room += limits[elementIndex(cellAt(row) - cornerOffset(corner))].y / CORNERS;
  }
  nodalScores[row] = saturate(min(0.5 - levelSet[row] / 8, select(0.375 + room / 4, 1, room > 0.999)));
}
