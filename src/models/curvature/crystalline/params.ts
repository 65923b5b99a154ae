import type { Anisotropy } from './wulff.ts';

/** The values of the parameters that model.ts declares. */
export type CrystallineParams = {
  dt: number;
  anisotropy: Anisotropy;
  mobility: 'energy' | 'isotropic';
  axialMobility: number;
  forcing: number;
  elements: 'auto' | 'differences' | 'simplices';
  solverLimit: number;
};
