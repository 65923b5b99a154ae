import { type Field, type Grid, product } from '../../../gpu/core/grid.ts';
import type { Scope } from '../../../gpu/core/scope.ts';
import { soften } from '../../../gpu/ops/diffusion/blur.ts';
import type { ChoiceParameter } from '../../scene/parameter.ts';

export const THRESHOLD: ChoiceParameter = {
  type: 'choice',
  label: 'Threshold',
  default: 'subcell',
  options: { subcell: 'Sub-cell', binary: 'Binary' },
  help: 'Sub-cell keeps where in its cell the front is. Binary rounds to whole cells, and pins slow fronts.',
};

export const TILES: ChoiceParameter = {
  type: 'choice',
  label: 'Work on',
  default: 'auto',
  options: { auto: 'Auto', all: 'All', front: 'The front' },
  advanced: true,
  help: 'All tiles, or only those near the front. The result is the same. Auto takes the front on a large grid.',
};

/**
 * Gives the energy that threshold dynamics lowers (Esedoglu and Otto, 2015), in the domain's units. It tends to the
 * perimeter. The sums are those over the cells of f (1 - G * f), and of the ramp's own energy W(f).
 */
export function thresholdEnergy(
  { spacing }: Grid,
  dt: number,
  sums: { heatContent: number; rampEnergy: number },
): number {
  return (
    product(spacing) * (Math.sqrt(Math.PI / dt) * sums.heatContent + (Math.max(...spacing) / dt) * sums.rampEnergy)
  );
}

/** A blur of this variance, in cells squared, takes the stairs out of a binary front, which is else 5% too long. */
const STAIRCASE_VARIANCE = 0.6;

/** Gives the field to draw and to outline. A binary one is smoothed first, into the buffer of `work`. */
export function visibleRegion(scope: Scope, phase: Field, work: Field, { isBinary }: { isBinary: boolean }): Field {
  if (!isBinary) return phase;
  return { ...work, refresh: soften(scope, phase, work.buffer, STAIRCASE_VARIANCE) };
}
