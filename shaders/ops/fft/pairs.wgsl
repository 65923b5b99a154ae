// Real lines 2p and 2p + 1 are the real and imaginary parts of the complex line p. An odd last line pairs with zeros.
#include "lib/complex.wgsl"
#include "lib/lines.wgsl"

// One complex mode of each of the two real lines of a pair.
struct PairOfModes {
  first: vec2f,
  second: vec2f,
}

var<uniform> lines: Lines;
var<uniform> pairs: Lines;
var<storage, read> source: array<f32>;
var<storage, read_write> destination: array<f32>;

fn loadComplex(index: u32) -> vec2f {
  return vec2f(source[2 * index], source[2 * index + 1]);
}

fn storeComplex(index: u32, value: vec2f) {
  destination[2 * index] = value.x;
  destination[2 * index + 1] = value.y;
}

fn hasSecondLine(pair: u32) -> bool {
  return 2 * pair + 1 < lines.count;
}

fn realIndex(line: u32, along: u32) -> u32 {
  return lineStart(line, lines.length, lines.stride) + along * lines.stride;
}

fn loadPair(pair: u32, along: u32) -> vec2f {
  var value = vec2f(source[realIndex(2 * pair, along)], 0);
  if (hasSecondLine(pair)) {
    value.y = source[realIndex(2 * pair + 1, along)];
  }
  return value;
}

fn storePair(pair: u32, along: u32, value: vec2f) {
  destination[realIndex(2 * pair, along)] = value.x;
  if (hasSecondLine(pair)) {
    destination[realIndex(2 * pair + 1, along)] = value.y;
  }
}

// If Z is the transform of a pair, its lines have the modes (Z_k + conj Z_-k) / 2 and (Z_k - conj Z_-k) / 2i.
fn splitMode(pair: u32, mode: u32) -> PairOfModes {
  let start = lineStart(pair, pairs.length, pairs.stride);
  let opposite = select(pairs.length - mode, 0, mode == 0);
  let here = loadComplex(start + mode * pairs.stride);
  let there = conjugate(loadComplex(start + opposite * pairs.stride));
  return PairOfModes((here + there) / 2, timesI(there - here) / 2);
}
