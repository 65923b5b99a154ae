import type { KernelName } from './kernels.ts';

/** The values of the parameters that model.ts declares. */
export type ParticleParams = {
  kernel: KernelName;
  decay: number;
  level: number;
  tolerance: number;
  size: number;
  swelling: number;
  fillCavities: boolean;
  period: number;
};
