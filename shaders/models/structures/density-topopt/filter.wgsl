// The sums H x of the cone filter, whose weights are cut off at the sides of the mesh. H is its own transpose.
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
  var total = Row(0);
  for (var z = max(-cone.reach.z, -cell.z); z <= min(cone.reach.z, grid.cells.z - 1 - cell.z); z++) {
    for (var y = max(-cone.reach.y, -cell.y); y <= min(cone.reach.y, grid.cells.y - 1 - cell.y); y++) {
      for (var x = max(-cone.reach.x, -cell.x); x <= min(cone.reach.x, grid.cells.x - 1 - cell.x); x++) {
        total += max(0, cone.radius - length(grid.spacing * vec3f(vec3i(x, y, z)))) * unfiltered[indexOf(cell + vec3i(x, y, z))];
      }
    }
  }
  return total;
}

fn filterCell(index: u32) {
  filtered[index] = coneAt(index);
}
