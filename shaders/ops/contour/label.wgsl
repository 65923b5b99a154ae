// Cells are joined by union-find where the caller's `fn depthAt(index: u32) -> f32` is not negative. A parent is never
// higher than its child, so the loops end whatever the other threads do, and their order does not change the result.
#include "lib/grid.wgsl"

var<storage, read_write> labels: array<u32>;
// This is the same memory, for the passes in which threads meet.
var<storage, read_write> parents: array<atomic<u32>>;

fn levelOfCell(cell: vec3i) -> f32 {
  return select(-1e30, depthAt(indexOf(foldIntoGrid(cell))), PERIODIC || isInGrid(cell));
}

fn isInside(cell: vec3i) -> bool {
  return levelOfCell(cell) >= 0;
}

// Within a short run along x, inside cells take the label of the first of them.
fn labelRun(run: u32) {
  let length = u32(grid.cells.x);
  let runsInRow = (length + ROW_RUN - 1) / ROW_RUN;
  let rowStart = run / runsInRow * length;
  let first = run % runsInRow * ROW_RUN;
  var current = u32(NO_LABEL);
  for (var index = rowStart + first; index < rowStart + min(first + ROW_RUN, length); index++) {
    current = select(NO_LABEL, min(current, index), depthAt(index) >= 0);
    labels[index] = current;
  }
}

// This halves the path as it goes.
fn rootOf(index: u32) -> u32 {
  var node = index;
  var parent = atomicLoad(&parents[node]);
  while (parent != node) {
    let grandparent = atomicLoad(&parents[parent]);
    atomicMin(&parents[node], grandparent);
    node = grandparent;
    parent = atomicLoad(&parents[node]);
  }
  return node;
}

fn join(index: u32, neighbour: vec3i) {
  var a = rootOf(index);
  var b = rootOf(indexOf(foldIntoGrid(neighbour)));
  while (a != b) {
    let high = max(a, b);
    b = min(a, b);
    // If `high` has meanwhile been given a parent, that parent is what remains to be joined.
    let before = atomicMin(&parents[high], b);
    a = select(before, b, before == high);
  }
}

fn joinNeighbours(index: u32) {
  if (depthAt(index) < 0) {
    return;
  }
  let cell = cellAt(index);
  let left = vec3i(-1, 0, 0);
  let leftIsInside = isInside(cell + left);
  if (cell.x % ROW_RUN == 0 && leftIsInside) {
    join(index, cell + left);
  }
  @unroll for (var axis = 1; axis < DIMENSIONS; axis++) {
    let back = cell - unitStep(axis);
    if (isInside(back)) {
      // The cell to the left makes this join already, if it can.
      if (cell.x == 0 || !leftIsInside || !isInside(back + left)) {
        join(index, back);
      }
    } else if (DIMENSIONS == 2) {
      joinAcrossSaddle(index, cell, left);
      joinAcrossSaddle(index, cell, -left);
    }
  }
}

fn joinAcrossSaddle(index: u32, cell: vec3i, sideways: vec3i) {
  let below = cell - vec3i(0, 1, 0);
  let diagonal = levelOfCell(below + sideways);
  if (diagonal >= 0 && diagonal + depthAt(index) + levelOfCell(below) + levelOfCell(cell + sideways) >= 0) {
    join(index, below + sideways);
  }
}

fn pointAtRoot(index: u32) {
  if (depthAt(index) >= 0) {
    atomicMin(&parents[index], rootOf(index));
  }
}

// The term counts the roots, of which each body has one.
fn term(index: u32) -> vec4f {
  return vec4f(f32(labels[index] == index), 0, 0, 0);
}
