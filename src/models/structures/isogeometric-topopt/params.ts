import type { Axis } from '../../../scene/scene.ts';
import type { SeedingParams, StructureParams } from '../params.ts';

/** The values of the parameters that model.ts declares. */
export type IsogeometricParams = StructureParams &
  SeedingParams & {
    volumeFraction: number;
    spread: number;
    netWidth: number;
    symmetry: Axis[];
    degree: number;
    iterations: number;
    tolerance: number;
  };
