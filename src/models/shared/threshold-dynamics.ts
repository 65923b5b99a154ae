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

/** The energy, from the sums of the heat content and of the ramp's W over the cells. */
export function heatContent({ spacing }: Grid, dt: number, content: number, mixing: number): number {
  return product(spacing) * (Math.sqrt(Math.PI / dt) * content + (Math.max(...spacing) / dt) * mixing);
}

/** In cells squared: enough to take the stairs out of a binary front, whose length is otherwise 5% too great. */
const STAIR_VARIANCE = 0.6;

/** The field to draw and to outline. A binary one is smoothed first, into the buffer of `work`. */
export function visibleRegion(scope: Scope, phase: Field, work: Field, binary: boolean): Field {
  if (!binary) return phase;
  return { ...work, refresh: soften(scope, phase, work.buffer, STAIR_VARIANCE) };
}
