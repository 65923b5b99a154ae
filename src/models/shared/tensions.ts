import { InputError } from '../../messages/errors.ts';
import { rounded } from '../../messages/wording.ts';
import type { MatrixParameter } from '../../scene/parameter.ts';

export type Matrix = readonly (readonly number[])[];

const WEAKEST = 1e-6;
const STRONGEST = 1e6;

export const TENSIONS: MatrixParameter = {
  type: 'matrix',
  label: 'Tensions',
  symmetry: 'symmetric',
  default: 1,
  help: 'The energy of a unit of wall between two phases. They set the angles at which walls meet.',
};

/** The wall between phases i and j, and the two walls of a film of phase k in its place. */
export interface Film {
  readonly phases: readonly [number, number, number];
  readonly direct: number;
  readonly sides: readonly [number, number];
}

/** Every film among phases 0 to `count` - 1. It refuses tensions for which one would be cheaper than its wall. */
export function filmsOf(matrix: Matrix, count: number): Film[] {
  const tension = (i: number, j: number): number => matrix[i]?.[j] ?? 1;
  const phases = [...Array(count).keys()];
  const pairs = phases.flatMap((i) => phases.slice(i + 1).map((j) => [i, j]));
  for (const [i, j] of pairs) {
    if (tension(i, j) >= WEAKEST && tension(i, j) <= STRONGEST) continue;
    throw new InputError(`params.tensions[${i}][${j}]: is ${tension(i, j)}. Give a tension from 1e-6 to 1e6.`);
  }
  const filmOf = (i: number, j: number, k: number): Film => {
    const direct = tension(i, j);
    const around = tension(i, k) + tension(k, j);
    if (direct <= around * (1 + 1e-9)) return { phases: [i, j, k], direct, sides: [tension(i, k), tension(k, j)] };
    throw new InputError(
      `params.tensions[${i}][${j}]: ${direct} breaks the triangle inequality, so a film of phase ${k} would part ` +
        `phases ${i} and ${j}. Lower it to ${rounded(around, 6)} or less, or raise their tensions with phase ${k}.`,
    );
  };
  return pairs.flatMap(([i, j]) => phases.filter((k) => k !== i && k !== j).map((k) => filmOf(i, j, k)));
}
