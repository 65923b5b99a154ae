import type { Curve } from '../../../../geometry/types.ts';
import type { Readings } from '../../../../models/core/measuring.ts';
import type { Params, Shape } from '../../../../scene/scene.ts';
import type { Setup } from '../../../support/simulate.ts';

/** A scene in cell units, between walls. */
export function inCells(cells: number[], shapes: Shape[], params: Params): Setup {
  return { model: 'multiphase', domain: { min: cells.map(() => 0), max: cells, cells }, shapes, params };
}

export function block(phase: number, left: number, bottom: number, right: number, top: number): Shape {
  return { type: 'box', min: [left, bottom], max: [right, top], phase };
}

export function volumesOf({ volumes }: Readings): number[] {
  return [volumes].flat();
}

export function mean(numbers: readonly number[]): number {
  return numbers.reduce((sum, number) => sum + number, 0) / numbers.length;
}

/** The radius of the circle through three points of a wall, which keep a fifth of its length from its ends. */
export function radiusOfWall({ points }: Curve): number {
  const a = points[Math.round(0.2 * (points.length - 1))];
  const b = points[Math.round(0.5 * (points.length - 1))];
  const c = points[Math.round(0.8 * (points.length - 1))];
  const side = (p: typeof a, q: typeof a): number => Math.hypot(p[0] - q[0], p[1] - q[1]);
  const twiceArea = Math.abs((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
  return (side(a, b) * side(b, c) * side(c, a)) / (2 * twiceArea);
}

/** The least-squares slope of y against x, and the share of y's variance that the line leaves. */
export function fitLine(xs: readonly number[], ys: readonly number[]): { slope: number; unexplained: number } {
  const covariance = (a: readonly number[], b: readonly number[]): number =>
    mean(a.map((value, index) => value * b[index])) - mean(a) * mean(b);
  const slope = covariance(xs, ys) / covariance(xs, xs);
  return { slope, unexplained: 1 - (slope * covariance(xs, ys)) / covariance(ys, ys) };
}
