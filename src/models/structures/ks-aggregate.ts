export interface Aggregate {
  readonly value: number;
  /** These are the derivatives of the aggregate with respect to each value. They sum to 1. */
  readonly weights: number[];
}

/**
 * The KS function (Kreisselmeier and Steinhauser, 1979) is a smooth maximum of n values g_i:
 *
 *     KS = ln(Σ exp(ρ g_i)) / ρ
 *
 * It exceeds the largest value by at most ln(n) / ρ.
 */
export function ksAggregate(values: readonly number[], rho: number): Aggregate {
  const largest = Math.max(...values);
  const exponentials = values.map((value) => Math.exp(rho * (value - largest)));
  const total = exponentials.reduce((sum, each) => sum + each);
  return { value: largest + Math.log(total) / rho, weights: exponentials.map((each) => each / total) };
}
