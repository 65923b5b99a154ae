import type { Coefficient } from '../../../scene/coefficient.ts';
import type { ProblemFunction } from './problem.ts';

/** The values of the parameters that model.ts declares. */
export type JumpParams = Record<ProblemFunction, Coefficient> & {
  integration: 'cut' | 'smooth';
  width: number;
  kink: boolean;
  compare: boolean;
  line: 'none' | 'linear' | 'quadratic';
};
