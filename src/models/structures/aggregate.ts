/**
 * The smooth maximum of Kreisselmeier and Steinhauser (1979), which is above the largest value by at most ln(n) / rho.
 * Its derivative by each value is that value's weight.
 */
export function aggregate(values: readonly number[], rho: number): { value: number; weights: number[] } {
  const largest = Math.max(...values);
  const exponentials = values.map((value) => Math.exp(rho * (value - largest)));
  const total = exponentials.reduce((sum, each) => sum + each);
  return { value: largest + Math.log(total) / rho, weights: exponentials.map((each) => each / total) };
}
