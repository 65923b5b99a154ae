/** The plain box has only whole widths. The optimised one has a fractional tail, and can have any variance. */
export type BoxKind = 'optimised' | 'plain';

/** A filter with the weight 1 out to `halfWidth` nodes, and `tail` at the next. Zürcher (2022) calls them T and α. */
export interface BoxFilter {
  readonly halfWidth: number;
  readonly tail: number;
}

/**
 * Gives the box of which n passes approximate a Gaussian of width s, in nodes:
 *
 *     plain        T = floor(√(3/n) s + 1/2)
 *     optimised    T = floor((√(1 + 12 s²/n) - 1) / 2),    α = (2T + 1)(s² - n T (T + 1) / 3) / (2 (n (T + 1)² - s²))
 */
export function boxFilterFor(s: number, n: number, kind: BoxKind): BoxFilter {
  if (kind === 'plain') return { halfWidth: Math.floor(Math.sqrt(3 / n) * s + 0.5), tail: 0 };
  const halfWidth = Math.floor((Math.sqrt(1 + (12 * s * s) / n) - 1) / 2);
  const missingVariance = s * s - (n * halfWidth * (halfWidth + 1)) / 3;
  const tail = ((2 * halfWidth + 1) * missingVariance) / (2 * (n * (halfWidth + 1) ** 2 - s * s));
  return { halfWidth, tail };
}

/** Gives the standard deviation, in nodes, that so many passes of a box really have. */
export function effectiveWidthOf({ halfWidth, tail }: BoxFilter, passes: number): number {
  const secondMoment = (halfWidth * (halfWidth + 1) * (2 * halfWidth + 1)) / 3 + 2 * tail * (halfWidth + 1) ** 2;
  const mass = 2 * halfWidth + 1 + 2 * tail;
  return Math.sqrt((passes * secondMoment) / mass);
}

/** Gives the number of nodes that a sample reaches when it is injected and then filtered for a width in nodes. */
export function haloWidth(width: number, passes: number, kind: BoxKind): number {
  return passes * (boxFilterFor(width, passes, kind).halfWidth + 1) + 1;
}
