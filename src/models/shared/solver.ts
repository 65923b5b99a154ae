import type { Described, NumberParameter } from '../../scene/parameter.ts';

export const SOLVER_LIMIT: NumberParameter = {
  type: 'number',
  label: 'Solver limit',
  default: 100,
  atLeast: 1,
  below: 10_001,
  whole: true,
  advanced: true,
  help: 'The most iterations of one solve. A solve that needs more stops the run.',
};

export const SOLVER_STEPS: Described = { label: 'Solver steps', help: 'The iterations of the latest solve.' };
