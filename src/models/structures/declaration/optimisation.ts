import type { AxesParameter, ChoiceParameter, NumberParameter } from '../../../scene/parameter.ts';
import { cellSize } from '../../../scene/scene.ts';
import type { Measure } from '../../core/model.ts';

export const OPTIMISER_PARAMETERS = {
  volumeFraction: {
    type: 'number',
    label: 'Volume fraction',
    default: 0.5,
    above: 0.009,
    below: 1.0001,
    slider: () => [0.1, 0.9],
    help: 'The fraction of the design domain that may be material. What is kept solid counts towards it.',
  } satisfies NumberParameter,
  objective: {
    type: 'choice',
    label: 'Minimise',
    default: 'compliance',
    options: { compliance: 'Compliance', stress: 'Stress' },
    help: 'Minimum compliance gives the stiffest part. Minimum stress, as a norm that weighs the peak, rounds off sharp corners.',
  } satisfies ChoiceParameter,
  symmetry: {
    type: 'axes',
    label: 'Mirror',
    default: 'none',
    help: 'Keeps the design the same on both sides of the middle of the box, along each of these axes.',
  } satisfies AxesParameter,
};

export const COMPLIANCE_LIMIT: NumberParameter = {
  type: 'number',
  label: 'Compliance limit',
  default: 2,
  above: 1,
  below: 1e4,
  logarithmic: true,
  slider: () => [1.05, 10],
  help: 'The largest compliance allowed, as a multiple of that of the solid part.',
};

export const FILTER_RADIUS: NumberParameter = {
  type: 'number',
  label: 'Filter radius',
  unit: 'L',
  above: 0,
  default: { text: '2.4 h', of: (domain) => 2.4 * cellSize(domain) },
  slider: (domain) => [1.2 * cellSize(domain), 8 * cellSize(domain)],
  help: 'Densities are averaged over this distance, so members come out about twice as wide or more.',
};

export const SEED_HOLES: ChoiceParameter = {
  type: 'choice',
  label: 'Seed holes',
  default: 'auto',
  advanced: true,
  options: { auto: 'Auto', always: 'Always', never: 'Never' },
  help: 'Whether the start has a pattern of holes. Auto gives it one unless holes are drawn.',
};

export const ITERATIONS: NumberParameter = {
  type: 'number',
  label: 'Iterations',
  default: 300,
  atLeast: 1,
  below: 1e6,
  whole: true,
  advanced: true,
  help: 'The largest number of steps, from the start or the latest edit. The run ends on its best design that meets the constraints.',
};

export const EXCESS: Measure = {
  label: 'Excess',
  unit: '%',
  help: 'The largest violation of any constraint. It is 0 for a feasible design.',
};
