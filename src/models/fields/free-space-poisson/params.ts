import type { Coefficient } from '../../../scene/coefficient.ts';

/** The values of the parameters that model.ts declares. */
export type PotentialParams = {
  density: Coefficient;
  gradient: boolean;
};
