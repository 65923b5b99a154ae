import type { Gpu } from '../../gpu/core/device.ts';
import { InputError } from '../messages/errors.ts';
import { quote, suggest } from '../messages/wording.ts';
import { type Result, resultOf } from './result.ts';
import type { Check } from './support/check.ts';

const SUITES: Record<string, () => Promise<{ checks: Check[] }>> = {
  fft: () => import('./operators/fft.ts'),
  nufft: () => import('./operators/nufft.ts'),
  diffuse: () => import('./operators/diffuse.ts'),
  redistance: () => import('./operators/redistance.ts'),
  poisson: () => import('./operators/poisson.ts'),
  mbo: () => import('./models/curvature/mbo/checks.ts'),
  'nufft-mbo': () => import('./models/curvature/nufft-mbo/checks.ts'),
  'level-set': () => import('./models/curvature/level-set/checks.ts'),
  'median-filter': () => import('./models/curvature/median-filter/checks.ts'),
  crystalline: () => import('./models/curvature/crystalline/checks.ts'),
  'surface-diffusion': () => import('./models/curvature/surface-diffusion/checks.ts'),
  'matrix-mbo': () => import('./models/curvature/matrix-mbo/checks.ts'),
  'dynamic-mesh': () => import('./models/curvature/dynamic-mesh/checks.ts'),
  'pum-level-set': () => import('./models/curvature/pum-level-set/checks.ts'),
  'reaction-diffusion': () => import('./models/curvature/reaction-diffusion/checks.ts'),
  'hele-shaw': () => import('./models/flow/hele-shaw/checks.ts'),
  fingering: () => import('./models/flow/fingering/checks.ts'),
  wetting: () => import('./models/capillarity/wetting/checks.ts'),
  multiphase: () => import('./models/grains/multiphase/checks.ts'),
  junctions: () => import('./models/grains/junctions/checks.ts'),
  elasticity: () => import('./models/structures/elasticity/checks.ts'),
  'density-topopt': () => import('./models/structures/density-topopt/checks.ts'),
  'level-set-topopt': () => import('./models/structures/level-set-topopt/checks.ts'),
  'buckling-topopt': () => import('./models/structures/buckling-topopt/checks.ts'),
  'adjoint-topopt': () => import('./models/structures/adjoint-topopt/checks.ts'),
  'isogeometric-topopt': () => import('./models/structures/isogeometric-topopt/checks.ts'),
  'boundary-design': () => import('./models/structures/boundary-design/checks.ts'),
  barnes: () => import('./models/fields/barnes/checks.ts'),
  'particle-surface': () => import('./models/fields/particle-surface/checks.ts'),
  'free-space-poisson': () => import('./models/fields/free-space-poisson/checks.ts'),
  'spectral-covariance': () => import('./models/fields/spectral-covariance/checks.ts'),
  'jump-problem': () => import('./models/fields/jump-problem/checks.ts'),
  'inverse-interface': () => import('./models/fields/inverse-interface/checks.ts'),
};

export const SUITE_IDS = Object.keys(SUITES);

/** Loads the checks of the given operators and models, or of all. The long ones come only with `full`. */
export async function selectChecks(
  ids: readonly string[],
  { full }: { full: boolean },
): Promise<{ id: string; check: Check }[]> {
  const unknown = ids.find((id) => !SUITE_IDS.includes(id));
  if (unknown !== undefined)
    throw new InputError(`There are no checks for ${quote(unknown)}. ${suggest(unknown, SUITE_IDS)}`);
  const suites = await Promise.all(
    (ids.length > 0 ? ids : SUITE_IDS).map(async (id) => (await SUITES[id]()).checks.map((check) => ({ id, check }))),
  );
  return suites.flat().filter(({ check }) => full || !check.full);
}

export async function runCheck(gpu: Gpu, id: string, check: Check): Promise<Result[]> {
  const readings = await check.run(gpu);
  return readings.map((reading) => resultOf(reading, check, { model: id, adapter: gpu.adapter }));
}
