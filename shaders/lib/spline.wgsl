// These are the cubic B-spline's weights on four values in a row, at t between the middle two, and their derivatives.
fn splineWeights(t: f32) -> vec4f {
  let s = 1 - t;
  return vec4f(s * s * s, 4 - 3 * t * t * (1 + s), 4 - 3 * s * s * (1 + t), t * t * t) / 6;
}

fn splineSlopes(t: f32) -> vec4f {
  let s = 1 - t;
  return vec4f(-s * s, t * (3 * t - 4), s * (4 - 3 * s), t * t) / 2;
}
