import { InputError } from '../messages/errors.ts';
import { quote, suggest } from '../messages/wording.ts';
import type { Model } from './core/model.ts';

export interface ModelEntry {
  readonly id: string;
  readonly title: string;
  readonly family: string;
  load(): Promise<{ model: Model }>;
}

const CURVATURE = 'Curvature flow';
const GRAINS = 'Grains and foams';
const HELE_SHAW = 'Hele-Shaw';
const STRUCTURES = 'Structures';
const FIELDS = 'Fields';

/** Every model. Each is loaded when it is first used. */
export const MODELS: readonly ModelEntry[] = [
  { id: 'mbo', title: 'MBO on a grid', family: CURVATURE, load: () => import('./curvature/mbo/model.ts') },
  { id: 'nufft-mbo', title: 'MBO by NUFFT', family: CURVATURE, load: () => import('./curvature/nufft-mbo/model.ts') },
  { id: 'level-set', title: 'Level sets', family: CURVATURE, load: () => import('./curvature/level-set/model.ts') },
  {
    id: 'median-filter',
    title: 'Median filter',
    family: CURVATURE,
    load: () => import('./curvature/median-filter/model.ts'),
  },
  {
    id: 'crystalline',
    title: 'Crystalline flow',
    family: CURVATURE,
    load: () => import('./curvature/crystalline/model.ts'),
  },
  {
    id: 'surface-diffusion',
    title: 'Surface diffusion',
    family: CURVATURE,
    load: () => import('./curvature/surface-diffusion/model.ts'),
  },
  {
    id: 'matrix-mbo',
    title: 'Matrix fields',
    family: CURVATURE,
    load: () => import('./curvature/matrix-mbo/model.ts'),
  },
  {
    id: 'dynamic-mesh',
    title: 'Dynamic mesh',
    family: CURVATURE,
    load: () => import('./curvature/dynamic-mesh/model.ts'),
  },
  {
    id: 'pum-level-set',
    title: 'Finite-element level sets',
    family: CURVATURE,
    load: () => import('./curvature/pum-level-set/model.ts'),
  },
  {
    id: 'reaction-diffusion',
    title: 'Reaction-diffusion',
    family: CURVATURE,
    load: () => import('./curvature/reaction-diffusion/model.ts'),
  },
  { id: 'hele-shaw', title: 'Hele-Shaw flow', family: HELE_SHAW, load: () => import('./flow/hele-shaw/model.ts') },
  {
    id: 'fingering',
    title: 'Viscous fingering',
    family: HELE_SHAW,
    load: () => import('./flow/fingering/model.ts'),
  },
  { id: 'wetting', title: 'Wetting', family: 'Wetting', load: () => import('./capillarity/wetting/model.ts') },
  { id: 'multiphase', title: 'Grains and bubbles', family: GRAINS, load: () => import('./grains/multiphase/model.ts') },
  { id: 'junctions', title: 'Coupled level sets', family: GRAINS, load: () => import('./grains/junctions/model.ts') },
  { id: 'elasticity', title: 'Elasticity', family: STRUCTURES, load: () => import('./structures/elasticity/model.ts') },
  {
    id: 'density-topopt',
    title: 'Optimise by density',
    family: STRUCTURES,
    load: () => import('./structures/density-topopt/model.ts'),
  },
  {
    id: 'level-set-topopt',
    title: 'Optimise by level set',
    family: STRUCTURES,
    load: () => import('./structures/level-set-topopt/model.ts'),
  },
  {
    id: 'buckling-topopt',
    title: 'Optimise against buckling',
    family: STRUCTURES,
    load: () => import('./structures/buckling-topopt/model.ts'),
  },
  {
    id: 'adjoint-topopt',
    title: 'Optimise under limits',
    family: STRUCTURES,
    load: () => import('./structures/adjoint-topopt/model.ts'),
  },
  {
    id: 'isogeometric-topopt',
    title: 'Optimise on a spline',
    family: STRUCTURES,
    load: () => import('./structures/isogeometric-topopt/model.ts'),
  },
  {
    id: 'boundary-design',
    title: 'Boundary design',
    family: STRUCTURES,
    load: () => import('./structures/boundary-design/model.ts'),
  },
  { id: 'barnes', title: 'Scattered samples', family: FIELDS, load: () => import('./fields/barnes/model.ts') },
  {
    id: 'particle-surface',
    title: 'Particle surfaces',
    family: FIELDS,
    load: () => import('./fields/particle-surface/model.ts'),
  },
  {
    id: 'free-space-poisson',
    title: 'Free-space potential',
    family: FIELDS,
    load: () => import('./fields/free-space-poisson/model.ts'),
  },
  {
    id: 'spectral-covariance',
    title: 'Random surfaces',
    family: FIELDS,
    load: () => import('./fields/spectral-covariance/model.ts'),
  },
  {
    id: 'jump-problem',
    title: 'Jumps across a front',
    family: FIELDS,
    load: () => import('./fields/jump-problem/model.ts'),
  },
  {
    id: 'inverse-interface',
    title: 'Hidden conductors',
    family: FIELDS,
    load: () => import('./fields/inverse-interface/model.ts'),
  },
];

export function modelEntry(id: string, path = 'model'): ModelEntry {
  const entry = MODELS.find((each) => each.id === id);
  if (entry) return entry;
  const known = MODELS.map((each) => each.id);
  throw new InputError(`${path}: there is no model ${quote(id)}. ${suggest(id, known)}`);
}

export async function loadModel(id: string, path?: string): Promise<Model> {
  return (await modelEntry(id, path).load()).model;
}
