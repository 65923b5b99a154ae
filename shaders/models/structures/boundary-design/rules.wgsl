// Cuts holes where the stress is low, and removes thin members by a morphological opening. Lengths are in cells.
#include "models/structures/boundary-design/speed.wgsl"
#include "models/structures/design/level-set-design.wgsl"

var<storage, read_write> holeMarks: array<f32>;
var<storage, read_write> eroded: array<f32>;

const MIN_HALF_WIDTH = 1.5;
// The opening would round off every corner, so a corner may stand this far out of its result.
const CORNER_ALLOWANCE = 0.3;
const HOLE_RADIUS = 1.6;
const MIN_HOLE_DEPTH = 3.0;

// Holes are cut at half the removal stress. At the removal stress itself they would riddle the bars.
fn isUnderstressed(cell: vec3i) -> bool {
  let index = indexOf(foldIntoGrid(cell));
  let bounds = levelSetBounds[index];
  let isRemovable = levelSet[index] < -MIN_HOLE_DEPTH && bounds.domainDistance < 0 && bounds.upper > 0;
  return isRemovable && stresses[index].atNode < thresholds.removal / 2;
}

// Marks a cell in the middle of an understressed block of 3 x 3, and gives the mark as the term of a count.
fn markHole(index: u32) -> vec4f {
  var isMiddle = true;
  for (var k = 0; k < 9 && isMiddle; k++) {
    isMiddle = isUnderstressed(cellAt(index) + vec3i(k % 3 - 1, k / 3 - 1, 0));
  }
  holeMarks[index] = f32(isMiddle);
  return vec4f(holeMarks[index], 0, 0, 0);
}

// Subtracts a disc round each mark within a block of 7 x 7.
fn cutHoles(index: u32) {
  var value = writableLevelSet[index];
  for (var k = 0; k < 49; k++) {
    let offset = vec3i(k % 7 - 3, k / 7 - 3, 0);
    if (holeMarks[indexOf(foldIntoGrid(cellAt(index) + offset))] != 0) {
      value = max(value, HOLE_RADIUS - length(vec3f(offset)));
    }
  }
  writableLevelSet[index] = value;
}

fn erode(index: u32) {
  eroded[index] = levelSet[index] + MIN_HALF_WIDTH;
}

// Intersects the design with the dilation of the eroded one, which has been reinitialised in between.
fn dilate(index: u32) {
  writableLevelSet[index] = max(writableLevelSet[index], eroded[index] - MIN_HALF_WIDTH - CORNER_ALLOWANCE);
}
