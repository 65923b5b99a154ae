import type { Sparsity } from '../../../../gpu/ops/threshold/diffuse-and-threshold.ts';

/** The values of the parameters that model.ts declares. */
export type MboParams = {
  dt: number;
  preserveVolume: boolean;
  speed: number;
  threshold: 'subcell' | 'binary';
  tiles: Sparsity;
};
