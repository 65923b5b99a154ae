// Terms of the volume and of the energy sqrt(pi / dt) f (1 - G * f) + (h / dt) W(f), which no step raises.
// W(f) = (2 sqrt(2) / 3) m^(3/2) - m, with m = min(f, 1 - f), has the inverse of the spline step as its derivative.

var<storage, read> phase: array<f32>;
var<storage, read> heat: array<f32>;

fn term(cell: u32) -> vec4f {
  let f = phase[cell];
  let m = max(0, min(f, 1 - f));
  return vec4f(f, f * max(0, 1 - heat[cell]), m * (sqrt(8 * m) / 3 - 1), 0);
}
