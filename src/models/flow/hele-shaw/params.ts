import type { Coefficient } from '../../../scene/coefficient.ts';

/** The values of the parameters that model.ts declares. */
export type HeleShawParams = {
  dt: number;
  method: 'bbr' | 'level-set';
  coefficient: Coefficient;
  decay: number;
  solverLimit: number;
};
