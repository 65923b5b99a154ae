import type { Coefficient } from '../../../scene/coefficient.ts';
import type { CurrentPattern } from './potential.ts';

/** The values of the parameters that model.ts declares. */
export type InverseParams = {
  noise: number;
  smoothing: number;
  pattern: CurrentPattern;
  iterations: number;
  restarts: number;
  restartShift: number;
  strip: number;
  readings: Coefficient;
  seed: number;
  solverLimit: number;
};
