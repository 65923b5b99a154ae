// The sums H x of the cone filter, whose weights are MIRRORED at the sides of the mesh, or else cut off there. H is
// its own transpose.
#include "lib/grid.wgsl"

struct Cone {
  reach: vec3i,
  radius: f32,
}

var<uniform> cone: Cone;
var<storage, read> unfiltered: array<Row>;
var<storage, read_write> filtered: array<Row>;

fn coneAt(index: u32) -> Row {
  let cell = cellAt(index);
  let low = select(max(-cone.reach, -cell), -cone.reach, MIRRORED);
  let high = select(min(cone.reach, grid.cells - 1 - cell), cone.reach, MIRRORED);
  var total = Row(0);
  for (var z = low.z; z <= high.z; z++) {
    for (var y = low.y; y <= high.y; y++) {
      for (var x = low.x; x <= high.x; x++) {
        let offset = vec3i(x, y, z);
        let other = select(cell + offset, foldIntoGrid(cell + offset), MIRRORED);
        total += max(0, cone.radius - length(grid.spacing * vec3f(offset))) * unfiltered[indexOf(other)];
      }
    }
  }
  return total;
}

fn filterCell(index: u32) {
  filtered[index] = coneAt(index);
}
