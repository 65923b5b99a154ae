// The quadratic spline step S is the fraction of a tent filter, one cell in radius, that lies behind a flat front at
// this distance in cells. It is exactly 0 below -1, and exactly 1 above 1.
fn ramp(distance: f32) -> f32 {
  let tail = max(0, 1 - abs(distance));
  return select(tail * tail / 2, 1 - tail * tail / 2, distance > 0);
}

fn rampSlope(distance: f32) -> f32 {
  return max(0, 1 - abs(distance));
}

// Gives the distance in cells, within [-1, 1], at which the ramp has this value.
fn inverseRamp(fraction: f32) -> f32 {
  let depth = 1 - sqrt(2 * max(0, min(fraction, 1 - fraction)));
  return select(-depth, depth, fraction >= 0.5);
}

// This is W, whose derivative is the inverse of the ramp. A sub-cell threshold never raises an energy that includes it.
fn rampEnergy(fraction: f32) -> f32 {
  let minority = max(0, min(fraction, 1 - fraction));
  return minority * (sqrt(8 * minority) / 3 - 1);
}
