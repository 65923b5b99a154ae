// From the spectra of the loops to those of their filtered positions, followed by those of their tangents.
#include "lib/complex.wgsl"

var<storage, read> factors: array<vec2f>; // the filter, and the filter times the wavenumber
var<storage, read> source: array<vec2f>;
var<storage, read_write> destination: array<vec2f>;

fn filterMode(index: u32) {
  let factor = factors[index % arrayLength(&factors)];
  destination[index] = factor.x * source[index];
  destination[launchItems.count + index] = factor.y * timesI(source[index]);
}
