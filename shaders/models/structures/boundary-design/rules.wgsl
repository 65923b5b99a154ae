// Cuts holes where a design is idle, and takes away the members that are too thin.
#include "models/structures/boundary-design/speed.wgsl"
#include "models/structures/design/level-set-design.wgsl"

var<storage, read_write> marks: array<f32>;

// In cells: half the width of the thinnest member, and how far a corner may stand out of what is left without it.
const THINNEST = 1.5;
const CORNER = 0.3;
const HOLE = 1.6;

// A hole at the removal stress itself would riddle the bars.
fn isIdle(cell: vec3i) -> bool {
  let index = indexOf(foldIntoGrid(cell));
  return levelSet[index] < -3 && bounds[index].room < 0 && bounds[index].most > 0 && stresses[index].x < thresholds.x / 2;
}

// Marks the middles of idle blocks of 3 x 3, on the way to their number.
fn term(index: u32) -> vec4f {
  var isMiddle = true;
  for (var k = 0; k < 9 && isMiddle; k++) {
    isMiddle = isIdle(cellAt(index) + vec3i(k % 3 - 1, k / 3 - 1, 0));
  }
  marks[index] = f32(isMiddle);
  return vec4f(marks[index], 0, 0, 0);
}

fn cutCell(index: u32) {
  var level = confined[index];
  for (var k = 0; k < 49; k++) {
    let offset = vec3i(k % 7 - 3, k / 7 - 3, 0);
    if (marks[indexOf(foldIntoGrid(cellAt(index) + offset))] != 0) {
      level = max(level, HOLE - length(vec3f(offset)));
    }
  }
  confined[index] = level;
}

fn erodeCell(index: u32) {
  marks[index] = levelSet[index] + THINNEST;
}

fn dilateCell(index: u32) {
  confined[index] = max(confined[index], marks[index] - THINNEST - CORNER);
}
