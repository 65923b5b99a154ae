import type { Coefficient } from '../../../scene/coefficient.ts';

/** The parameters that determine the mesh, together with the domain. */
export type MeshParams = { degree: number; distortion: number; seed: number };

/** The values of the parameters that model.ts declares. */
export type PumParams = MeshParams & {
  dt: number;
  speed: Coefficient;
  start: 'auto' | 'distance' | 'picture' | 'formula';
  gaussPoints: number;
  newtonLimit: number;
};
