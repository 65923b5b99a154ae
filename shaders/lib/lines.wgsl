// These are the lines of an array along one axis.
struct Lines {
  length: u32,
  stride: u32,
  count: u32,
}

// This is one of the places along one of the lines.
struct Place {
  line: u32,
  along: u32,
}

// Gives where a line starts, if all lines are `length` long.
fn lineStart(line: u32, length: u32, stride: u32) -> u32 {
  let block = line / stride;
  return block * (length - 1) * stride + line;
}

// Deals out `places` items to each line, in the order of memory.
fn placeOf(item: u32, places: u32, stride: u32) -> Place {
  let row = item / stride;
  let block = row / places;
  return Place(item - (row - block) * stride, row - block * places);
}
