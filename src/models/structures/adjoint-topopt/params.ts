import type { Axis } from '../../../scene/scene.ts';
import type { BucklingParams, SeedingParams } from '../params.ts';

/** The values of the parameters that model.ts declares. */
export type AdjointParams = BucklingParams &
  SeedingParams & {
    limits: 'stress' | 'buckling' | 'both';
    stressLimit: number;
    stressCase: number;
    leastFactor: number;
    complianceLimit: number;
    knotSpan: number;
    smoothing: number;
    symmetry: Axis[];
    iterations: number;
  };
