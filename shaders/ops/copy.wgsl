// The yardstick of the benchmarks: one vec4 per thread.

var<storage, read> source: array<vec4f>;
var<storage, read_write> destination: array<vec4f>;

fn copy(item: u32) {
  destination[item] = source[item];
}
