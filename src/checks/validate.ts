import type { Gpu } from '../../gpu/core/device.ts';
import { InputError } from '../../gpu/core/errors.ts';
import { loadModel, MODELS } from '../models/registry.ts';
import { quote, suggest } from '../scene/validation.ts';
import type { Check, Reading } from './check.ts';

/** A reading, with where it belongs and its verdict. */
export interface Result extends Reading {
  /** A model or an operator. */
  readonly model: string;
  /** The start of its name. */
  readonly check: string;
  readonly source: string;
  readonly adapter: string;
  readonly pass: boolean;
}

const SUITES: Record<string, () => Promise<{ checks: Check[] }>> = {
  fft: () => import('./fft.ts'),
  nufft: () => import('./nufft.ts'),
  diffuse: () => import('./diffuse.ts'),
  redistance: () => import('./redistance.ts'),
  poisson: () => import('./poisson.ts'),
  ...Object.fromEntries(MODELS.map(({ id }) => [id, async () => (await loadModel(id)).checks()])),
};

export const SUITE_IDS = Object.keys(SUITES);

/** The checks of the given operators and models, or of all. The long ones come only with `full`. */
export async function selectChecks(ids: readonly string[], full: boolean): Promise<{ id: string; check: Check }[]> {
  const unknown = ids.find((id) => !SUITE_IDS.includes(id));
  if (unknown !== undefined)
    throw new InputError(`There are no checks for ${quote(unknown)}. ${suggest(unknown, SUITE_IDS)}`);
  const suites = await Promise.all(
    (ids.length > 0 ? ids : SUITE_IDS).map(async (id) => (await SUITES[id]()).checks.map((check) => ({ id, check }))),
  );
  return suites.flat().filter(({ check }) => full || !check.full);
}

export async function runCheck(gpu: Gpu, id: string, { name, source, run }: Check): Promise<Result[]> {
  return (await run(gpu)).map(({ expected, measured, tolerance, ...reading }) => ({
    model: id,
    name: `${name}: ${reading.name}`,
    check: name,
    source,
    adapter: gpu.adapter,
    expected,
    measured,
    tolerance,
    pass: Math.abs(measured - expected) <= tolerance,
  }));
}
