// Indexing on a grid of DIMENSIONS axes. The axes beyond those have one cell.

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
  return all(cell >= vec3i(0)) && all(cell < grid.cells);
}

// The cell that stands for one outside the box, by wrapping or by reflection.
fn foldIntoGrid(cell: vec3i) -> vec3i {
  let below = select(-1 - cell, cell + grid.cells, PERIODIC);
  let above = select(2 * grid.cells - 1 - cell, cell - grid.cells, PERIODIC);
  let folded = select(select(cell, above, cell >= grid.cells), below, cell < vec3i(0));
  return clamp(folded, vec3i(0), grid.cells - 1);
}
