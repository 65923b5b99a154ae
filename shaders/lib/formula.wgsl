// These functions for formulas are good to a few units in the last place on every adapter. WGSL's own sine and cosine
// may be wrong by 2^-11 and are unspecified beyond pi, its arc tangent may be 4096 units off, and its pow takes no
// negative base.

const HALF_TURN = 3.141592653589793;

// This sums Taylor's series, on a quarter turn to either side of zero.
fn sineOfTurns(turns: f32) -> f32 {
  let reduced = turns - round(turns);
  let x = 2 * HALF_TURN * select(reduced, sign(reduced) / 2 - reduced, abs(reduced) > 0.25);
  var series = 1.0;
  @unroll for (var k = 0; k < 6; k++) {
    series = 1 - series * (x * x) * (1.0 / ((12 - 2 * k) * (13 - 2 * k)));
  }
  return x * series;
}

fn sine(angle: f32) -> f32 {
  return sineOfTurns(angle * (0.5 / HALF_TURN));
}

fn cosine(angle: f32) -> f32 {
  let turns = angle * (0.5 / HALF_TURN);
  return sineOfTurns(0.25 - abs(turns - round(turns)));
}

fn tangent(angle: f32) -> f32 {
  return sine(angle) / cosine(angle);
}

// This is atan2, by Gregory's series within a sixteenth of a turn of the nearest axis or diagonal.
fn angleOf(y: f32, x: f32) -> f32 {
  let ratio = min(abs(x), abs(y)) / max(max(abs(x), abs(y)), 1e-37);
  let isNearDiagonal = ratio > 0.41421356;
  let small = select(ratio, (ratio - 1) / (ratio + 1), isNearDiagonal);
  var series = 0.0;
  @unroll for (var k = 0; k < 9; k++) {
    series = 1.0 / (17 - 2 * k) - series * (small * small);
  }
  let octant = small * series + select(0, HALF_TURN / 4, isNearDiagonal);
  let quadrant = select(octant, HALF_TURN / 2 - octant, abs(y) > abs(x));
  let half = select(quadrant, HALF_TURN - quadrant, x < 0);
  return select(half, -half, y < 0);
}

fn arcSine(value: f32) -> f32 {
  return angleOf(value, sqrt((1 - value) * (1 + value)));
}

fn arcCosine(value: f32) -> f32 {
  return angleOf(sqrt((1 - value) * (1 + value)), value);
}

fn modulo(a: f32, b: f32) -> f32 {
  return a - b * floor(a / b);
}

fn power(base: f32, exponent: f32) -> f32 {
  let size = select(pow(max(abs(base), 1e-37), exponent), 0, base == 0 && exponent > 0);
  return select(size, -size, base < 0 && modulo(exponent, 2) == 1);
}
