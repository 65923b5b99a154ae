// The quadratic spline step S: the share of a tent filter, one cell in radius, that lies behind a flat front at this
// distance in cells. It is exactly 0 below -1, and exactly 1 above 1.
fn ramp(distance: f32) -> f32 {
  let tail = max(0, 1 - abs(distance));
  return select(tail * tail / 2, 1 - tail * tail / 2, distance > 0);
}

fn rampSlope(distance: f32) -> f32 {
  return max(0, 1 - abs(distance));
}

// The distance in cells, within [-1, 1], at which the ramp has this value.
fn inverseRamp(share: f32) -> f32 {
  let depth = 1 - sqrt(2 * max(0, min(share, 1 - share)));
  return select(-depth, depth, share >= 0.5);
}

// W, whose derivative is the inverse of the ramp. With it in the energy, a sub-cell threshold never raises that.
fn rampEnergy(share: f32) -> f32 {
  let least = max(0, min(share, 1 - share));
  return least * (sqrt(8 * least) / 3 - 1);
}
