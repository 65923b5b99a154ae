// These kernels come before and after a complex FFT along x, and make it a real one.
#include "ops/fft/pairs.wgsl"

fn keptModes() -> u32 {
  return lines.length / 2 + 1;
}

fn packLines(item: u32) {
  let place = placeOf(item, lines.length, 1);
  storeComplex(item, loadPair(place.line, place.along));
}

fn splitSpectra(item: u32) {
  let place = placeOf(item, keptModes(), 1);
  let modes = splitMode(place.line, place.along);
  let first = 2 * place.line * keptModes() + place.along;
  storeComplex(first, modes.first);
  if (hasSecondLine(place.line)) {
    storeComplex(first + keptModes(), modes.second);
  }
}

// Gives any mode of a real line, from the half that is kept. A mode that is its own opposite is real.
fn hermitianMode(line: u32, mode: u32) -> vec2f {
  let value = loadComplex(line * keptModes() + min(mode, lines.length - mode));
  let side = select(sign(f32(lines.length) - f32(2 * mode)), 0, mode == 0);
  return vec2f(value.x, side * value.y);
}

fn joinSpectra(item: u32) {
  let place = placeOf(item, lines.length, 1);
  var value = hermitianMode(2 * place.line, place.along);
  if (hasSecondLine(place.line)) {
    value += timesI(hermitianMode(2 * place.line + 1, place.along));
  }
  storeComplex(item, value);
}

fn unpackLines(item: u32) {
  let place = placeOf(item, lines.length, 1);
  storePair(place.line, place.along, loadComplex(item));
}
