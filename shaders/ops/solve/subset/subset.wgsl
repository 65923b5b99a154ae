// Some of a grid's nodes, as the rows of a system.
var<storage, read> members: array<vec2u>; // the node of each row, first
var<storage, read> rows: array<u32>; // the row of each node

const NO_ROW = 0xffffffffu;

fn nodeOfRow(row: u32) -> u32 {
  return members[row].x;
}
