#include "lib/interpolate.wgsl"

var<storage, read> places: array<vec3f>;
var<storage, read_write> probed: array<f32>;

fn probePlace(item: u32) {
  probed[item] = interpolated(places[item]);
}
