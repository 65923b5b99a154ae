// Maps between the nodes of a grid and the rows of a system on some of them.
var<storage, read> members: array<vec2u>; // These are the entries of a compaction. Each begins with its row's node.
var<storage, read> rows: array<u32>; // This holds the row of each node, or NO_ROW.

const NO_ROW = 0xffffffffu;

fn nodeOfRow(row: u32) -> u32 {
  return members[row].x;
}
