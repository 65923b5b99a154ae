#include "lib/list.wgsl"

struct Expansion {
  items: u32,
  perThread: u32,
}

var<uniform> expansion: Expansion;
var<uniform> shortList: List;
var<storage, read_write> longList: List;

fn expandList(item: u32) {
  let count = expansion.items * shortList.count;
  longList = List(listOf((count + expansion.perThread - 1) / expansion.perThread).groups, count);
}
