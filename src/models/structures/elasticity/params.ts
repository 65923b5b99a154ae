import type { BucklingParams, MeshParams } from '../params.ts';

/** The values of the parameters that model.ts declares. */
export type ElasticityParams = BucklingParams & MeshParams;
