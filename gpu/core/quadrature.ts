const NEWTON_STEPS = 8;

/** Returns the Gauss-Legendre rule of so many points on the interval from 0 to 1. */
export function gaussRule(count: number): { places: number[]; weights: number[] } {
  const roots = Array.from({ length: count }, (_, index) => legendreRoot(count, index));
  return {
    places: roots.map(({ x }) => (1 + x) / 2),
    weights: roots.map(({ x, derivative }) => 1 / ((1 - x * x) * derivative ** 2)),
  };
}

/** Finds a root x of the Legendre polynomial of this degree by Newton's method, with the derivative there. */
function legendreRoot(degree: number, index: number): { x: number; derivative: number } {
  let x = -Math.cos((Math.PI * (index + 0.75)) / (degree + 0.5));
  let derivative = 1;
  for (let step = 0; step < NEWTON_STEPS; step++) {
    // Bonnet's recurrence is n P_n = (2n - 1) x P_(n-1) - (n - 1) P_(n-2).
    let previous = 1;
    let value = x;
    for (let n = 2; n <= degree; n++) {
      const next = ((2 * n - 1) * x * value - (n - 1) * previous) / n;
      previous = value;
      value = next;
    }
    derivative = (degree * (previous - x * value)) / (1 - x * x);
    x -= value / derivative;
  }
  return { x, derivative };
}
