import type { Axis } from '../../../scene/scene.ts';
import type { StructureParams } from '../params.ts';

/** The values of the parameters that model.ts declares. */
export type BoundaryParams = StructureParams & {
  complianceLimit: number;
  removalRate: number;
  raiseRate: boolean;
  symmetry: Axis[];
  stressLimit: number;
  degree: number;
  iterations: number;
};
