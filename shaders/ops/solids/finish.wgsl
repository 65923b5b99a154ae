// What comes before and after solids are painted as distances.
#include "lib/grid.wgsl"
#include "lib/ramp.wgsl"

var<storage, read_write> levelSet: array<f32>;
var<storage, read_write> fractions: array<f32>;

fn clearLevel(index: u32) {
  levelSet[index] = FAR;
}

// Where two solids abut, the level comes up to zero with no surface there. A real one has both sides within a cell.
fn isNearSurface(cell: vec3i, level: f32) -> bool {
  let stride = vec3i(ceil(0.999 / grid.spacing));
  for (var neighbour = select(27, 0, abs(level) < 1.2); neighbour < 27; neighbour++) {
    let offset = vec3i(neighbour % 3, neighbour / 3 % 3, neighbour / 9) - 1;
    if ((levelSet[indexOf(foldIntoGrid(cell + stride * offset))] < 0) != (level < 0)) {
      return true;
    }
  }
  return false;
}

// The ramp adds a twelfth of the curvature to the volume, so that is taken off.
fn fractionOfLevelSet(index: u32) {
  let cell = cellAt(index);
  let level = levelSet[index];
  var curvature = 0.0;
  @unroll for (var axis = 0; axis < 3; axis++) {
    let bend = levelSet[indexBeside(cell, axis, 1)] - 2 * level + levelSet[indexBeside(cell, axis, -1)];
    // More than a kink can give means that a neighbour's distance was not found.
    curvature += select(0, bend / (grid.spacing[axis] * grid.spacing[axis]), abs(bend) < 2.5);
  }
  let share = select(ramp(-level - clamp(curvature, -2, 2) / 12), saturate(0.5 - level), SHARP);
  fractions[index] = select(f32(level < 0), share, isNearSurface(cell, level));
}
