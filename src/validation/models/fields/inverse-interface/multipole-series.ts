import { Matrix, solve } from 'ml-matrix';
import { dot } from '../../../../geometry/vectors.ts';
import { indices } from '../../../support/statistics.ts';

const TERMS = 16;
/** Radii are divided by about the distance to a corner, which keeps the high powers near 1. */
const LENGTH_SCALE = 1.4;
const DIFFERENCE_STEP = 1e-5;

/**
 * Gives the potential round a grounded disc at the centre of the square from -1 to 1, with the normal derivative -1 on
 * the walls. It is a sum of multipoles that vanish on the disc and have the square's symmetry, fitted by least squares
 * on half of one wall.
 */
export function potentialRoundDisc(radius: number): (point: number[]) => number {
  const multipolesAt = ([x, y]: number[]): number[] => {
    const r = Math.hypot(x, y);
    const angle = Math.atan2(y, x);
    return indices(TERMS).map((term) => {
      if (term === 0) return Math.log(r / radius);
      const order = 4 * term;
      return ((r / LENGTH_SCALE) ** order - (radius ** 2 / r / LENGTH_SCALE) ** order) * Math.cos(order * angle);
    });
  };
  const normalDerivatives = indices(101).map((row) => {
    const before = multipolesAt([1 - DIFFERENCE_STEP, row / 100]);
    const after = multipolesAt([1 + DIFFERENCE_STEP, row / 100]);
    return after.map((value, term) => (value - before[term]) / (2 * DIFFERENCE_STEP));
  });
  const prescribed = Matrix.columnVector(normalDerivatives.map(() => -1));
  const weights = solve(new Matrix(normalDerivatives), prescribed).to1DArray();
  return (point) => dot(weights, multipolesAt(point));
}
