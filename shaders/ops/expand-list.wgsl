#include "lib/list.wgsl"

struct Expansion {
  items: u32,
}

var<uniform> expansion: Expansion;
var<uniform> shortList: List;
var<storage, read_write> longList: List;

fn expandList(item: u32) {
  longList = listOf(expansion.items * shortList.count);
}
