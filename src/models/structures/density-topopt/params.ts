import type { VolumeConstrainedParams } from '../params.ts';

/** The values of the parameters that model.ts declares. */
export type DensityParams = VolumeConstrainedParams & {
  filterRadius: number;
  penalty: number;
  projection: boolean;
};
