// The Fourier coefficients F_w of a sum of kernels, with w running from -n/2 upward along each axis. The real part of
// the sum is the field, and its imaginary part is the property. Shell s holds the modes with max |w_q| = s.
#include "lib/complex.wgsl"

struct Series {
  modes: vec3i,
  shellCount: i32, // Only the modes in so many shells are kept.
  paddedShape: vec3i, // This is the grid of the inverse FFT.
}

var<uniform> series: Series;
// These are the kernel's coefficients K_w, by |w|^2.
var<storage, read> kernelCoefficients: array<f32>;
// This is a complex factor for each mode along x, then along y, and then along z.
var<storage, read> factors: array<vec2f>;
var<storage, read> source: array<vec2f>;
var<storage, read_write> destination: array<vec2f>;
var<storage, read_write> shellEnergies: array<f32>;

fn positionIn(shape: vec3i, index: u32) -> vec3i {
  let row = i32(index) / shape.x;
  return vec3i(i32(index) - row * shape.x, row % shape.y, row / shape.y);
}

fn modeAt(index: u32) -> vec3i {
  return positionIn(series.modes, index) - series.modes / 2;
}

fn indexOfMode(mode: vec3i) -> i32 {
  let slot = mode + series.modes / 2;
  return (slot.z * series.modes.y + slot.y) * series.modes.x + slot.x;
}

fn factorOf(mode: vec3i) -> vec2f {
  let slot = mode + series.modes / 2 + series.modes.x * vec3i(0, 1, 2);
  return times(times(factors[slot.x], factors[slot.y]), factors[slot.z]);
}

fn isKept(mode: vec3i) -> bool {
  return all(abs(mode) < vec3i(series.shellCount));
}

fn addTimesKernel(index: u32) {
  let mode = modeAt(index);
  if (isKept(mode)) {
    destination[index] += kernelCoefficients[dot(mode, mode)] * source[index];
  }
}

fn writeShifted(index: u32) {
  destination[index] = times(factorOf(modeAt(index)), source[index]);
}

fn addShifted(index: u32) {
  destination[index] += times(factorOf(modeAt(index)), source[index]);
}

// The Hermitian part of the spectrum is that of the field alone.
fn fieldCoefficientOf(mode: vec3i) -> vec2f {
  return (source[indexOfMode(mode)] + conjugate(source[indexOfMode(-mode)])) / 2;
}

// Sums the field's energy over the part of one shell that lies in one layer of constant z.
fn sumShellEnergy(item: u32) {
  let shell = i32(item) % series.shellCount;
  let z = i32(item) / series.shellCount - series.modes.z / 2;
  var energy = 0.0;
  for (var y = -shell; y <= shell && abs(z) <= shell; y++) {
    // A row that lies on no face of the shell meets it only at its two ends.
    let stride = select(2 * shell, 1, max(abs(y), abs(z)) == shell);
    for (var x = -shell; x <= shell; x += stride) {
      let coefficient = fieldCoefficientOf(vec3i(x, y, z));
      energy += dot(coefficient, coefficient);
    }
  }
  shellEnergies[item] = energy;
}

// Puts the modes that are kept, times their factors, in the order of an FFT, with zeros between.
fn padSpectrum(index: u32) {
  let node = positionIn(series.paddedShape, index);
  let mode = select(node, node - series.paddedShape, 2 * node > series.paddedShape);
  destination[index] = vec2f(0);
  if (isKept(mode)) {
    destination[index] = times(factorOf(mode), source[indexOfMode(mode)]);
  }
}
