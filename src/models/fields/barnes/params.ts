import type { Coefficient } from '../../../scene/coefficient.ts';
import type { Method } from './analysis.ts';
import type { Projection } from './projection.ts';

/** The values of the parameters that model.ts declares. */
export type BarnesParams = {
  sigma: number;
  level: number;
  side: 'above' | 'below';
  corrections: number;
  projection: Projection;
  narrowing: number;
  interval: number;
  method: Method;
  passes: number;
  start: 'nothing' | 'background';
  background: Coefficient;
  rounding: boolean;
};
