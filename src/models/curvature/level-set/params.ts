import type { Scheme } from '../../../../gpu/ops/level-set/advect.ts';
import type { Coefficient, Varying } from '../../../scene/coefficient.ts';

/** The values of the parameters that model.ts declares. */
export type LevelSetParams = {
  dt: number;
  curvature: number;
  speed: Coefficient;
  velocity: Varying[];
  scheme: Scheme;
  preserveVolume: boolean;
  repulsion: number;
};
