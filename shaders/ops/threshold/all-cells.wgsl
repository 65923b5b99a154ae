// A threshold that visits every cell.

// The cell of an item, or NO_CELL.
fn cellOf(item: u32) -> u32 {
  return item;
}

// Over all the items, these sum to the volume of the cells that are not visited.
fn volumeElsewhere(item: u32, cell: u32) -> f32 {
  return 0;
}
