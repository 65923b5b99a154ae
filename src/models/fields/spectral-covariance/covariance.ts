import type { Gpu } from '../../../../gpu/core/device.ts';
import { InputError } from '../../../messages/errors.ts';
import { checkChoice, checkNumbers } from '../../../transforms/arguments.ts';
import { integrandOf, type SpectralDensity } from './density.ts';
import { integrate } from './panels.ts';
import { inDoubles, onGpu } from './sums.ts';

export interface CovarianceOptions {
  /** The error allowed, in the variance. The default is 1e-5, the least that f32 can meet. Below that the CPU sums, in f64. */
  tolerance?: number;
  /** The parameters by which derivatives are wanted. */
  derivatives?: readonly string[];
}

export interface Covariances {
  values: Float64Array;
  /** An estimate for each value. */
  errors: Float64Array;
  derivatives: Record<string, Float64Array>;
  precision: 'f32' | 'f64';
  /** The frequency at which each panel ends, and the nodes of all their rules. */
  panels: number[];
  nodes: number;
}

export const FINEST_ON_GPU = 1e-5;

/** The covariance of a spectral density at any distances. */
export async function covariance(
  gpu: Gpu,
  density: SpectralDensity,
  distances: ArrayLike<number>,
  { tolerance = FINEST_ON_GPU, derivatives = [] }: CovarianceOptions = {},
): Promise<Covariances> {
  checkNumbers('distances', distances, distances?.length ?? 1);
  if (!(tolerance >= 1e-12 && tolerance < 1))
    throw new InputError(`tolerance: expected from 1e-12 to below 1, but got ${tolerance}.`);
  for (const name of derivatives) checkChoice('derivatives', name, Object.keys(density.parameters ?? {}));
  checkChoice('dimensions', `${density.dimensions ?? 1}`, ['1', '2']);
  const integrand = integrandOf(density, derivatives);
  const precision = tolerance < FINEST_ON_GPU ? 'f64' : 'f32';
  const summer = precision === 'f64' ? inDoubles(integrand.dimensions) : onGpu(gpu, integrand.dimensions);

  // The lags of a regular series differ in their last digits only.
  const given = Float64Array.from(distances, (r) => Number(Math.abs(r).toPrecision(12)));
  const distinct = Float64Array.from(new Set(given)).sort();
  const places = new Map(Array.from(distinct, (r, place) => [r, place]));
  const { values, errors, panels, nodes } = await integrate(integrand, distinct, tolerance, summer);
  const asGiven = (list: Float64Array): Float64Array => given.map((r) => list[places.get(r) as number]);
  return {
    values: asGiven(values[0]),
    errors: asGiven(errors),
    precision,
    panels,
    nodes,
    derivatives: Object.fromEntries(derivatives.map((name, index) => [name, asGiven(values[index + 1])])),
  };
}
