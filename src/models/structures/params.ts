import type { Varying } from '../../scene/coefficient.ts';
import type { Axis } from '../../scene/scene.ts';

// These are the values of the parameters that several structural models share. They are described in declaration/.

export type StructureParams = {
  material: string;
  young: number;
  poisson: number;
  density: number;
  thickness: number;
  deformation: number;
  shownCase: number;
  stressExponent: number;
  accuracy: 'live' | 'tight';
  solverLimit: number;
};

export type MeshParams = { mesh: Varying[] };

/** These belong to a model that minimises one objective under a volume constraint. */
export type VolumeConstrainedParams = StructureParams &
  MeshParams & {
    volumeFraction: number;
    objective: 'compliance' | 'stress';
    symmetry: Axis[];
  };

export type BucklingParams = StructureParams & {
  bucklingModes: number;
  shownMode: number;
  bucklingCase: number;
};

export type SeedingParams = { seedHoles: 'auto' | 'always' | 'never' };
