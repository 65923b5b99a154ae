// Finds the front along a ray, from the caller's `fn heatAt(point: Point) -> Heat`.

struct Heat {
  value: f32,
  gradient: Point,
}

// Finds the s in the bracket at which the heat at origin + s direction has fallen to `value`, by Newton's method from
// `guess`, with bisection where that leaves the bracket.
fn crossingOnRay(origin: Point, direction: Point, value: f32, bracket: vec2f, guess: f32) -> f32 {
  var low = bracket.x;
  var high = bracket.y;
  var s = guess;
  for (var trial = 0; trial < 8; trial++) {
    let heat = heatAt(origin + s * direction);
    let excess = heat.value - value;
    low = select(low, s, excess > 0);
    high = select(s, high, excess > 0);
    let correction = excess / max(-dot(heat.gradient, direction), 1e-20);
    let isInBracket = s + correction >= low && s + correction <= high;
    s = select((low + high) / 2, s + correction, isInBracket);
    // What is left after a Newton step is of the order of its square.
    if (isInBracket && abs(correction) < 1e-3) {
      break;
    }
  }
  return s;
}
