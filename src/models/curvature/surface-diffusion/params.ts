import type { Coefficient } from '../../../scene/coefficient.ts';

/** The values of the parameters that model.ts declares. */
export type SurfaceDiffusionParams = {
  dt: number;
  surfaceEnergy: Coefficient;
  method: 'local' | 'global';
  preserveVolume: boolean;
};
