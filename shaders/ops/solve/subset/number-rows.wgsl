// Inverts the list of a subset's nodes, so that each node knows its row.
#include "ops/solve/subset/subset.wgsl"

var<storage, read_write> rowOfNode: array<u32>; // This is the same buffer as `rows`.

fn clearNode(node: u32) {
  rowOfNode[node] = NO_ROW;
}

fn numberRow(row: u32) {
  rowOfNode[nodeOfRow(row)] = row;
}
