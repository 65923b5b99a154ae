// These functions index a grid of DIMENSIONS axes. The axes beyond those have one cell.

struct Grid {
  cells: vec3i,
  spacing: vec3f,
}

var<uniform> grid: Grid;

fn cellAt(index: u32) -> vec3i {
  let cells = vec3u(grid.cells);
  let row = index / cells.x;
  if (DIMENSIONS < 3) {
    return vec3i(vec3u(index - row * cells.x, row, 0));
  }
  let layer = row / cells.y;
  return vec3i(vec3u(index - row * cells.x, row - layer * cells.y, layer));
}

fn indexOf(cell: vec3i) -> u32 {
  return u32((cell.z * grid.cells.y + cell.y) * grid.cells.x + cell.x);
}

fn isInGrid(cell: vec3i) -> bool {
  return all(vec3u(cell) < vec3u(grid.cells));
}

// Gives the cell that stands for one outside the box, by wrapping or by reflection.
fn foldIntoGrid(cell: vec3i) -> vec3i {
  let wrapped = cell + grid.cells * (vec3i(cell < vec3i(0)) - vec3i(cell >= grid.cells));
  let reflected = min(max(cell, -1 - cell), 2 * grid.cells - 1 - cell);
  return clamp(select(reflected, wrapped, PERIODIC), vec3i(0), grid.cells - 1);
}

fn unitStep(axis: u32) -> vec3i {
  return vec3i(vec3u(axis) == vec3u(0, 1, 2));
}

// Gives the index of the cell that is `steps` along an axis from one in the grid.
fn indexBeside(cell: vec3i, axis: u32, steps: i32) -> u32 {
  let count = grid.cells[axis];
  let along = cell[axis] + steps;
  var folded = min(max(along, -1 - along), 2 * count - 1 - along);
  if (PERIODIC) {
    folded = along + count * (i32(along < 0) - i32(along >= count));
  }
  folded = clamp(folded, 0, count - 1);
  return indexOf(cell) + u32(folded - cell[axis]) * indexOf(unitStep(axis));
}

fn isAxis() -> vec3<bool> {
  return vec3i(0, 1, 2) < vec3i(DIMENSIONS);
}
