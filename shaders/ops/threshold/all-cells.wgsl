// Makes a threshold visit every cell of the grid.

// Gives the cell that an item stands for, or NO_CELL.
fn cellOf(item: u32) -> u32 {
  return item;
}

// Summed over all the items, this is the volume of the cells that are not visited.
fn volumeElsewhere(item: u32, cell: u32) -> f32 {
  return 0;
}
