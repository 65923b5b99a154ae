// These kernels come before and after a complex FFT, and make it a DCT of lines of length n (Makhoul, 1980). With SINE
// they make a DST, which is the DCT of (-1)^j x_j with its modes in reverse.
#include "ops/fft/pairs.wgsl"

var<storage, read> shifts: array<vec2f>; // These are the phase shifts exp(-iπ k / 2n).

// The even samples come first, then the odd ones in reverse.
fn sampleAt(along: u32) -> u32 {
  return select(2 * (lines.length - along) - 1, 2 * along, 2 * along < lines.length);
}

fn signOfSample(sample: u32) -> f32 {
  return select(1.0, -1.0, SINE && (sample & 1) == 1);
}

fn slotOfMode(mode: u32) -> u32 {
  return select(mode, lines.length - 1 - mode, SINE);
}

fn shuffle(item: u32) {
  let place = placeOf(item, pairs.length, pairs.stride);
  let sample = sampleAt(place.along);
  storeComplex(item, signOfSample(sample) * loadPair(place.line, sample));
}

// The DCT is X_k = 2 Re(shift_k V_k), where V is the FFT of the shuffled line.
fn toCosines(item: u32) {
  let place = placeOf(item, pairs.length, pairs.stride);
  let modes = splitMode(place.line, place.along);
  let shift = shifts[place.along];
  let realParts = vec2f(times(shift, modes.first).x, times(shift, modes.second).x);
  storePair(place.line, slotOfMode(place.along), 2 * realParts);
}

// The inverse starts from 2 V_k = conj(shift_k) (X_k - i X_(n-k)), with X_n = 0.
fn fromCosines(item: u32) {
  let place = placeOf(item, pairs.length, pairs.stride);
  var value = loadPair(place.line, slotOfMode(place.along));
  if (place.along > 0) {
    value -= timesI(loadPair(place.line, slotOfMode(lines.length - place.along)));
  }
  storeComplex(item, times(conjugate(shifts[place.along]), value));
}

fn unshuffle(item: u32) {
  let place = placeOf(item, pairs.length, pairs.stride);
  let sample = sampleAt(place.along);
  storePair(place.line, sample, signOfSample(sample) * loadComplex(item));
}
