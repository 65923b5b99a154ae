/** A box filter: ones out to `half` nodes, and `tail` at the next. */
export interface BoxFilter {
  readonly half: number;
  readonly tail: number;
}

/** The box of which so many passes make a Gaussian of width s, in nodes. Only the optimised one has exactly that variance. */
export function boxFor(s: number, passes: number, kind: 'optimised' | 'plain'): BoxFilter {
  if (kind === 'plain') return { half: Math.floor(Math.sqrt(3 / passes) * s + 0.5), tail: 0 };
  const half = Math.floor((Math.sqrt(1 + (12 * s * s) / passes) - 1) / 2);
  const tail = ((2 * half + 1) * (s * s - (passes * half * (half + 1)) / 3)) / (2 * (passes * (half + 1) ** 2 - s * s));
  return { half, tail };
}

/** The width that so many passes of a box really have. */
export function widthOf({ half, tail }: BoxFilter, passes: number): number {
  const squares = (half * (half + 1) * (2 * half + 1)) / 3 + 2 * tail * (half + 1) ** 2;
  return Math.sqrt((passes * squares) / (2 * half + 1 + 2 * tail));
}
