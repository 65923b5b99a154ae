// The modes of a sum of kernels, from -n/2 upward along each axis. The real part of the sum is the field, and the
// imaginary part the property.
#include "lib/complex.wgsl"

struct Band {
  modes: vec3i,
  kept: i32, // the largest along any axis, and 1
  cells: vec3i, // of the grid that they are laid on
}

var<uniform> band: Band;
var<storage, read> kernel: array<f32>; // by the square of the mode
var<storage, read> factors: array<vec2f>; // for each axis in turn, by its mode
var<storage, read> source: array<vec2f>;
var<storage, read_write> destination: array<vec2f>;
var<storage, read_write> shells: array<f32>;

fn placeAmong(index: u32, shape: vec3i) -> vec3i {
  let row = i32(index) / shape.x;
  return vec3i(i32(index) - row * shape.x, row % shape.y, row / shape.y);
}

fn slotOf(mode: vec3i) -> i32 {
  let slot = mode + band.modes / 2;
  return (slot.z * band.modes.y + slot.y) * band.modes.x + slot.x;
}

fn factorOf(mode: vec3i) -> vec2f {
  let slot = mode + band.modes / 2 + band.modes.x * vec3i(0, 1, 2);
  return times(times(factors[slot.x], factors[slot.y]), factors[slot.z]);
}

// The transform of the real part.
fn fieldAt(mode: vec3i) -> vec2f {
  return (source[slotOf(mode)] + conjugate(source[slotOf(-mode)])) / 2;
}

fn isKept(mode: vec3i) -> bool {
  return all(abs(mode) < vec3i(band.kept));
}

fn addKernel(index: u32) {
  let mode = placeAmong(index, band.modes) - band.modes / 2;
  if (isKept(mode)) {
    destination[index] += kernel[dot(mode, mode)] * source[index];
  }
}

fn addShifted(index: u32) {
  let shifted = times(factorOf(placeAmong(index, band.modes) - band.modes / 2), source[index]);
  destination[index] = shifted + select(destination[index], vec2f(0), FIRST);
}

// The field's energy in the modes whose largest part is so much, in one layer.
fn sumShell(item: u32) {
  let shell = i32(item) % band.kept;
  let z = i32(item) / band.kept - band.modes.z / 2;
  var total = 0.0;
  for (var y = -shell; y <= shell && abs(z) <= shell; y++) {
    for (var x = -shell; x <= shell; x += select(2 * shell, 1, max(abs(y), abs(z)) == shell)) {
      let own = fieldAt(vec3i(x, y, z));
      total += dot(own, own);
    }
  }
  shells[item] = total;
}

fn layMode(index: u32) {
  let node = placeAmong(index, band.cells);
  let mode = select(node, node - band.cells, 2 * node > band.cells);
  destination[index] = vec2f(0);
  if (isKept(mode)) {
    destination[index] = times(factorOf(mode), source[slotOf(mode)]);
  }
}
