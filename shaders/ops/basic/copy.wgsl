// One vec4 for each item. With one item to a thread, it is the yardstick of the benchmarks.

var<storage, read> source: array<vec4f>;
var<storage, read_write> destination: array<vec4f>;

fn copy(item: u32) {
  destination[item] = source[item];
}

fn clear(item: u32) {
  destination[item] = vec4f(0);
}
