import type { SeedingParams, VolumeConstrainedParams } from '../params.ts';

/** The values of the parameters that model.ts declares. */
export type LevelSetTopoptParams = VolumeConstrainedParams & SeedingParams & { iterations: number };
