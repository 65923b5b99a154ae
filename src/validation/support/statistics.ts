/**
 * These functions reduce lists to the numbers that checks read. Each gives a result that is not finite, and so fails,
 * if a list holds NaN. The mean and the extremes of an empty list fail in the same way.
 */

/** Gives the integers from 0 to `count` - 1. */
export function indices(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let index = 0; index < values.length; index++) total += values[index];
  return total;
}

export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

export function maxOf(values: ArrayLike<number>): number {
  let max = Number.NEGATIVE_INFINITY;
  for (let index = 0; index < values.length; index++) max = Math.max(max, values[index]);
  return max;
}

export function minOf(values: ArrayLike<number>): number {
  let min = Number.POSITIVE_INFINITY;
  for (let index = 0; index < values.length; index++) min = Math.min(min, values[index]);
  return min;
}

export function maxAbs(values: ArrayLike<number>): number {
  return Math.max(maxOf(values), -minOf(values));
}

/** Gives the value that lies farthest from a target. */
export function farthestFrom(target: number, values: ArrayLike<number>): number {
  const min = minOf(values);
  const max = maxOf(values);
  return target - min > max - target ? min : max;
}

/** Gives the change from each value to the next. */
export function increments(values: readonly number[]): number[] {
  return values.slice(1).map((value, index) => value - values[index]);
}

/** Gives the error in the maximum norm. */
export function largestError(measured: ArrayLike<number>, exact: (index: number) => number): number {
  let largest = measured.length > 0 ? 0 : Number.NaN;
  for (let index = 0; index < measured.length; index++) {
    largest = Math.max(largest, Math.abs(measured[index] - exact(index)));
  }
  return largest;
}

/** Gives the relative error in the Euclidean norm. */
export function relativeError(measured: ArrayLike<number>, exact: ArrayLike<number>): number {
  if (measured.length !== exact.length) return Number.POSITIVE_INFINITY;
  let squaredError = 0;
  let squaredNorm = 0;
  for (let index = 0; index < exact.length; index++) {
    squaredError += (measured[index] - exact[index]) ** 2;
    squaredNorm += exact[index] ** 2;
  }
  return Math.sqrt(squaredError / squaredNorm);
}

/** Gives the order of convergence from two errors, the second of which is on a grid twice as fine. */
export function convergenceOrder(coarseError: number, fineError: number): number {
  return Math.log2(coarseError / fineError);
}

/** Gives the largest rise from one value to the next, relative to the earlier one, or 0 if there is none. */
export function largestRelativeRise(values: readonly number[]): number {
  return Math.max(0, maxOf(increments(values).map((rise, index) => rise / Math.abs(values[index]))));
}

/** Fits a line by least squares. `unexplained` is the fraction of the variance of y that it leaves, 1 - R². */
export function linearFit(xs: readonly number[], ys: readonly number[]): { slope: number; unexplained: number } {
  const covariance = (a: readonly number[], b: readonly number[]): number =>
    mean(a.map((value, index) => value * b[index])) - mean(a) * mean(b);
  const slope = covariance(xs, ys) / covariance(xs, xs);
  return { slope, unexplained: 1 - (slope * covariance(xs, ys)) / covariance(ys, ys) };
}
