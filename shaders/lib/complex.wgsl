// Complex numbers are vec2f(real, imaginary).

fn times(a: vec2f, b: vec2f) -> vec2f {
  return vec2f(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x);
}

fn timesI(a: vec2f) -> vec2f {
  return vec2f(-a.y, a.x);
}

fn conjugate(a: vec2f) -> vec2f {
  return vec2f(a.x, -a.y);
}
