import type { NumberParameter } from '../../../scene/parameter.ts';
import type { Params } from '../../../scene/scene.ts';
import type { Warning } from '../../core/measuring.ts';
import type { FieldDescription, Measure, Model } from '../../core/model.ts';
import { PART_ROLES, type StructureParams } from './structure.ts';

export type BucklingParams = StructureParams & { bucklingModes: number; shownMode: number; bucklingCase: number };

const MOST_MODES = 24;

/** A parameter that picks one load case, or with 0 all. */
export const SOME_CASES: NumberParameter = {
  ...PART_ROLES.load.attributes.loadCase,
  default: 0,
  atLeast: 0,
  advanced: true,
};

/** With the defaults of a model that solves once, or of an optimiser. */
export function bucklingParameters(
  optimises: boolean,
): Model<Omit<BucklingParams, keyof StructureParams>>['parameters'] {
  const count = { type: 'number', atLeast: 0, below: MOST_MODES + 1, whole: true } as const;
  const when = ({ bucklingModes }: Params): boolean => Number(bucklingModes) > 0;
  return {
    bucklingModes: optimises
      ? {
          ...count,
          label: 'Buckling modes',
          default: 6,
          atLeast: 1,
          advanced: true,
          help: 'How many modes are followed. They bunch together as the design improves, and any beyond these are free to fall.',
        }
      : { ...count, label: 'Buckling modes', default: 0, help: 'How many buckling factors to find, with their modes.' },
    shownMode: {
      ...count,
      label: 'Mode shown',
      default: optimises ? 0 : 1,
      when,
      help: 'The part sways in this buckling mode, counted from 1. With 0 it shows its displacement under the load.',
    },
    bucklingCase: {
      ...SOME_CASES,
      label: 'Buckling case',
      when,
      help: 'The load case that is tried for buckling, or 0 for each.',
    },
  };
}

export const LEAST_FACTOR: NumberParameter = {
  type: 'number',
  label: 'Least buckling factor',
  default: 1,
  above: 1e-20,
  help: 'The part must bear this many times its loads without buckling.',
};

export const BUCKLING_MEASURES = {
  bucklingFactor: {
    label: 'Buckling factor',
    help: 'How many times the loads buckle the part, by the linear theory. It is an optimistic estimate.',
  },
  bucklingFactors: { label: 'Factors', across: 'mode', help: 'The buckling factor of each mode, from the lowest.' },
} satisfies Record<string, Measure>;

export const MODE_ENERGY: FieldDescription = {
  label: 'Mode energy',
  onSurface: true,
  help: 'The strain energy of the mode that is shown, or else of the first, over its peak. A mode that lives in a few elements, or in grey ones, is no real one.',
};

export const NO_BUCKLING = 'Nothing buckles under these loads, since no part is compressed enough.';

export function optimismIn(dimensions: number): Warning {
  const plane = dimensions === 2 ? ' It leaves out buckling across the plane.' : '';
  return {
    message: `A linear buckling factor is an optimistic estimate: flaws and yielding make a real part fail sooner.${plane} Allow a margin.`,
  };
}
