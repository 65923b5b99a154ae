import type { Sparsity } from '../../../../gpu/ops/threshold/diffuse-and-threshold.ts';
import type { Coefficient } from '../../../scene/coefficient.ts';
import type { KernelName } from './kernel.ts';

/** The values of the parameters that model.ts declares. */
export type WettingParams = {
  dt: number;
  contactAngle: Coefficient;
  gravity: number;
  swing: number;
  period: number;
  threshold: 'subcell' | 'binary';
  kernel: KernelName;
  halvings: number;
  tiles: Sparsity;
};
