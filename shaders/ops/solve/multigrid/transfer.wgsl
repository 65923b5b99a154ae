// Moves vectors between two grids. P interpolates linearly from the coarse grid to the unknowns of the fine one.
#include "ops/solve/multigrid/coarse-grid.wgsl"
#include "ops/solve/offsets.wgsl"

var<storage, read> source: array<Row>;
var<storage, read_write> destination: array<Row>;

// Restricts by Pᵀ. The residual is already zero where there is no unknown.
fn restrictNode(index: u32) {
  let centre = 2 * coarseNodeAt(index);
  let behind = select(vec3f(0), vec3f(0.5), centre > vec3i(0));
  let here = select(vec3f(0), vec3f(1), centre < grid.cells);
  let ahead = select(vec3f(0), vec3f(0.5), centre + 1 < grid.cells);
  let weights = array(behind, here, ahead);
  let strides = vec3u(vec3i(1, grid.cells.x, grid.cells.x * grid.cells.y));
  let middle = indexOf(centre);
  let last = nodeCount() - 1;
  var total = Row(0);
  @unroll for (var number = 0; number < NEIGHBOURS; number++) {
    const place = vec3u(number % 3, select(1, number / 3 % 3, DIMENSIONS > 1), select(1, number / 9, DIMENSIONS > 2));
    let weight = weights[place.x].x * weights[place.y].y * weights[place.z].z;
    total += weight * source[min(middle + dot(place, strides) - dot(vec3u(1), strides), last)];
  }
  destination[index] = total;
}

// Prolongs by P, as the mean over the corners of a coarse cell. Along an axis on which the node is even, they coincide.
fn addCorrection(row: u32) {
  let node = cellAt(row);
  var total = Row(0);
  @unroll for (var corner = 0; corner < CORNERS; corner++) {
    total += source[coarseIndexOf((node + vec3i(corner & 1, (corner >> 1) & 1, corner >> 2)) >> vec3u(1))];
  }
  destination[row] += select(Row(0), total / CORNERS, smoothingScale(row) > Row(0));
}
