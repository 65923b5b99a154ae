// Turns the spectra of the loops into those of their filtered positions, followed by those of their tangents.
#include "lib/complex.wgsl"

struct FilterFactor {
  position: f32,
  tangent: f32, // This is the filter times the wavenumber.
}

var<storage, read> factors: array<FilterFactor>;
var<storage, read> source: array<vec2f>;
var<storage, read_write> destination: array<vec2f>;

fn filterMode(index: u32) {
  let factor = factors[index % arrayLength(&factors)];
  destination[index] = factor.position * source[index];
  destination[launchItems.count + index] = factor.tangent * timesI(source[index]);
}
