// One kernel clears the distances before solids are painted on them, and the other turns them into volume fractions.
#include "lib/grid.wgsl"
#include "lib/ramp.wgsl"

var<storage, read_write> levelSet: array<f32>;
var<storage, read_write> fractions: array<f32>;

fn clearDistance(index: u32) {
  levelSet[index] = FAR;
}

// Where two solids abut, the distance comes up to zero with no surface there. A real one has both sides within a cell.
fn isNearSurface(cell: vec3i, distance: f32) -> bool {
  let stride = vec3i(ceil(0.999 / grid.spacing));
  for (var neighbour = select(27, 0, abs(distance) < 1.2); neighbour < 27; neighbour++) {
    let offset = vec3i(neighbour % 3, neighbour / 3 % 3, neighbour / 9) - 1;
    if ((levelSet[indexOf(foldIntoGrid(cell + stride * offset))] < 0) != (distance < 0)) {
      return true;
    }
  }
  return false;
}

// The ramp adds a twelfth of the curvature to the volume, so that is taken off.
fn findFraction(index: u32) {
  let cell = cellAt(index);
  let distance = levelSet[index];
  var curvature = 0.0;
  @unroll for (var axis = 0; axis < 3; axis++) {
    let bend = levelSet[indexBeside(cell, axis, 1)] - 2 * distance + levelSet[indexBeside(cell, axis, -1)];
    // More than a kink can give means that a neighbour's distance was not found.
    curvature += select(0, bend / (grid.spacing[axis] * grid.spacing[axis]), abs(bend) < 2.5);
  }
  let fraction = select(ramp(-distance - clamp(curvature, -2, 2) / 12), saturate(0.5 - distance), SHARP);
  fractions[index] = select(f32(distance < 0), fraction, isNearSurface(cell, distance));
}
