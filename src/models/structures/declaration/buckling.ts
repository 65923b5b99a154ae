import type { NumberParameter } from '../../../scene/parameter.ts';
import type { Params } from '../../../scene/scene.ts';
import type { FieldDescription, Measure, Model } from '../../core/model.ts';
import type { BucklingParams, StructureParams } from '../params.ts';
import { LOAD_CASE_FILTER, type Purpose } from './parameters.ts';

const MAX_MODES = 24;
const MODE_NUMBER = { type: 'number', atLeast: 0, below: MAX_MODES + 1, whole: true } as const;

const MODE_COUNTS: Record<Purpose, NumberParameter> = {
  analysis: {
    ...MODE_NUMBER,
    label: 'Buckling modes',
    default: 0,
    help: 'How many buckling factors to find, with their modes.',
  },
  optimisation: {
    ...MODE_NUMBER,
    label: 'Buckling modes',
    default: 6,
    atLeast: 1,
    advanced: true,
    help: 'How many modes are followed. They bunch together as the design improves, and any beyond these are free to fall.',
  },
};

export function bucklingParameters(purpose: Purpose): Model<Omit<BucklingParams, keyof StructureParams>>['parameters'] {
  const hasModes = ({ bucklingModes }: Params): boolean => Number(bucklingModes) > 0;
  return {
    bucklingModes: MODE_COUNTS[purpose],
    shownMode: {
      ...MODE_NUMBER,
      label: 'Mode shown',
      default: purpose === 'optimisation' ? 0 : 1,
      when: hasModes,
      help: 'The part sways in this buckling mode, counted from 1. With 0 it shows its displacement under the load.',
    },
    bucklingCase: {
      ...LOAD_CASE_FILTER,
      label: 'Buckling case',
      when: hasModes,
      help: 'The load case that is analysed for buckling, or 0 for every case.',
    },
  };
}

export const MIN_BUCKLING_FACTOR: NumberParameter = {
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
  help: 'The strain energy of the mode that is shown, or else of the first, over its peak. A mode that lives in a few elements, or in grey ones, is spurious.',
};
