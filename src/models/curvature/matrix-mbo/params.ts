import type { Coefficient } from '../../../scene/coefficient.ts';

/** The values of the parameters that model.ts declares. */
export type MatrixParams = {
  dt: number;
  size: number;
  angle: Coefficient;
  outerAngle: Coefficient;
  tilt: Coefficient;
  noise: number;
  seed: number;
  preserveVolume: boolean;
  threshold: 'subcell' | 'binary';
};
