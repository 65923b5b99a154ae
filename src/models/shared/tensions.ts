import { InputError } from '../../messages/errors.ts';
import { rounded } from '../../messages/wording.ts';
import type { MatrixParameter } from '../../scene/parameter.ts';

export type Matrix = readonly (readonly number[])[];

const MIN_TENSION = 1e-6;
const MAX_TENSION = 1e6;

export const TENSIONS: MatrixParameter = {
  type: 'matrix',
  label: 'Tensions',
  symmetry: 'symmetric',
  default: 1,
  help: 'The energy of a unit of wall between two phases. They set the angles at which walls meet.',
};

/** The tension of the interface between phases i and j, and those of the two sides of a film of phase k in its place. */
export interface Film {
  readonly phases: readonly [number, number, number];
  readonly direct: number;
  readonly sides: readonly [number, number];
}

/** Lists every film among the phases below `count`, and refuses tensions that break the triangle inequality. */
export function filmsOf(matrix: Matrix, count: number): Film[] {
  const tension = (i: number, j: number): number => matrix[i]?.[j] ?? 1;
  const phases = [...Array(count).keys()];
  const pairs = phases.flatMap((i) => phases.slice(i + 1).map((j) => [i, j]));
  for (const [i, j] of pairs) {
    if (tension(i, j) >= MIN_TENSION && tension(i, j) <= MAX_TENSION) continue;
    throw new InputError(`params.tensions[${i}][${j}]: is ${tension(i, j)}. Give a tension from 1e-6 to 1e6.`);
  }
  const filmOf = (i: number, j: number, k: number): Film => {
    const direct = tension(i, j);
    const viaFilm = tension(i, k) + tension(k, j);
    if (direct <= viaFilm * (1 + 1e-9)) return { phases: [i, j, k], direct, sides: [tension(i, k), tension(k, j)] };
    throw new InputError(
      `params.tensions[${i}][${j}]: ${direct} breaks the triangle inequality, so a film of phase ${k} would part ` +
        `phases ${i} and ${j}. Lower it to ${rounded(viaFilm, 6)} or less, or raise their tensions with phase ${k}.`,
    );
  };
  return pairs.flatMap(([i, j]) => phases.filter((k) => k !== i && k !== j).map((k) => filmOf(i, j, k)));
}
