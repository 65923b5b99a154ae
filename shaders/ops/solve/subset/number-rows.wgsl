#include "ops/solve/subset/subset.wgsl"

var<storage, read_write> numbered: array<u32>;

fn clearRow(node: u32) {
  numbered[node] = NO_ROW;
}

fn numberRow(row: u32) {
  numbered[nodeOfRow(row)] = row;
}
