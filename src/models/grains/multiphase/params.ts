/** The values of the parameters that model.ts declares. */
export type MultiphaseParams = {
  dt: number;
  preserveVolume: boolean;
  tensions: number[][];
  targetVolumes: number[];
  buoyancy: number;
  softness: number;
  threshold: 'subcell' | 'binary';
};
