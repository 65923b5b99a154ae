/** The error function in f64, by the series whose terms are all positive. */
export function erf(x: number): number {
  if (Math.abs(x) > 6) return Math.sign(x);
  let sum = x;
  for (let n = 1, term = x; Math.abs(term) > 1e-17 * Math.abs(sum); n++) {
    term *= (2 * x * x) / (2 * n + 1);
    sum += term;
  }
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum;
}

/** A number as a message or a suggested setting gives it. */
export function rounded(value: number, digits = 3): number {
  return Number(value.toPrecision(digits));
}

/** Of the disc of this area, or the ball of this volume. */
export function radiusOfBall(volume: number, dimensions: number): number {
  return dimensions === 2 ? Math.sqrt(volume / Math.PI) : Math.cbrt((0.75 * volume) / Math.PI);
}

/** The Gauss-Legendre rule of so many points on the interval from 0 to 1. */
export function gaussRule(count: number): { places: number[]; weights: number[] } {
  const roots = Array.from({ length: count }, (_, index) => {
    let [x, slope] = [-Math.cos((Math.PI * (index + 0.75)) / (count + 0.5)), 1];
    for (let round = 0; round < 8; round++) {
      let [before, value] = [1, x];
      for (let n = 2; n <= count; n++) [before, value] = [value, ((2 * n - 1) * x * value - (n - 1) * before) / n];
      slope = (count * (before - x * value)) / (1 - x * x);
      x -= value / slope;
    }
    return { x, slope };
  });
  return {
    places: roots.map(({ x }) => (1 + x) / 2),
    weights: roots.map(({ x, slope }) => 1 / ((1 - x * x) * slope ** 2)),
  };
}
