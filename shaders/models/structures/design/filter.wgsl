// Multiplies by the matrix H of the density filter, whose weights max(0, radius - distance) form a cone. H is symmetric.
// If IS_MIRRORED, the weights are reflected at the sides of the mesh, and otherwise they are cut off there.
#include "lib/grid.wgsl"

struct Cone {
  reach: vec3i, // The cone covers so many elements to each side.
  radius: f32,
}

var<uniform> cone: Cone;
var<storage, read> unfiltered: array<Row>;
var<storage, read_write> filtered: array<Row>;

fn convolveWithCone(index: u32) {
  let cell = cellAt(index);
  let low = select(max(-cone.reach, -cell), -cone.reach, IS_MIRRORED);
  let high = select(min(cone.reach, grid.cells - 1 - cell), cone.reach, IS_MIRRORED);
  var total = Row(0);
  for (var z = low.z; z <= high.z; z++) {
    for (var y = low.y; y <= high.y; y++) {
      for (var x = low.x; x <= high.x; x++) {
        let offset = vec3i(x, y, z);
        let other = select(cell + offset, foldIntoGrid(cell + offset), IS_MIRRORED);
        total += max(0, cone.radius - length(grid.spacing * vec3f(offset))) * unfiltered[indexOf(other)];
      }
    }
  }
  filtered[index] = total;
}
