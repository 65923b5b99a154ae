// Multiplies each complex number by its own factor.
#include "lib/complex.wgsl"

var<storage, read> factors: array<vec2f>;
var<storage, read> source: array<vec2f>;
var<storage, read_write> destination: array<vec2f>;

fn multiplyValue(index: u32) {
  destination[index] = times(factors[index], source[index]);
}
