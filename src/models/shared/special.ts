/** Evaluates the error function in f64, by the series whose terms are all positive and so do not cancel. */
export function erf(x: number): number {
  if (Math.abs(x) > 6) return Math.sign(x);
  let sum = x;
  for (let n = 1, term = x; Math.abs(term) > 1e-17 * Math.abs(sum); n++) {
    term *= (2 * x * x) / (2 * n + 1);
    sum += term;
  }
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum;
}

/** Gives the radius of the disc of this area, or of the ball of this volume. */
export function radiusOfBall(volume: number, dimensions: number): number {
  return dimensions === 2 ? Math.sqrt(volume / Math.PI) : Math.cbrt((0.75 * volume) / Math.PI);
}

/** Evaluates Bessel's J0 in f64, as the mean of cos(x cos θ) over θ, or for a large x by Hankel's expansion. */
export function besselJ0(x: number): number {
  const size = Math.abs(x);
  if (size < 25) {
    let sum = 0;
    for (const cosine of QUARTER_TURN) sum += Math.cos(size * cosine);
    return sum / QUARTER_TURN.length;
  }
  let even = 1;
  let odd = 0;
  let term = 1;
  for (let k = 1; k < 16; k++) {
    term *= ((k % 2 ? -1 : 1) * (2 * k - 1) ** 2) / (8 * k * size);
    if (k % 2) odd += term;
    else even += term;
  }
  return Math.sqrt(2 / (Math.PI * size)) * (even * Math.cos(size - Math.PI / 4) - odd * Math.sin(size - Math.PI / 4));
}

/** These are cos θ at the nodes of the midpoint rule on a quarter turn, which is exact to f64 for x below 25. */
const QUARTER_TURN = Array.from({ length: 15 }, (_, k) => Math.cos((Math.PI * (k + 0.5)) / 30));
