import type { Gpu } from '../../../../gpu/core/device.ts';
import { InputError } from '../../../messages/errors.ts';
import { checkChoice, checkNumbers } from '../../../transforms/arguments.ts';
import { integrandOf, type SpectralDensity } from './density.ts';
import { integrate } from './panels.ts';
import { cpuSummer, gpuSummer } from './sums.ts';

export interface CovarianceOptions {
  /** The error allowed, relative to the variance. The default is 1e-5, the finest that f32 can meet. Below that the CPU sums, in f64. */
  tolerance?: number;
  /** The parameters by which derivatives are wanted. */
  derivatives?: readonly string[];
}

export interface Covariances {
  values: Float64Array;
  /** An estimate of the error of each value. */
  errors: Float64Array;
  derivatives: Record<string, Float64Array>;
  precision: 'f32' | 'f64';
  /** The frequency at which each panel ends. */
  panels: number[];
  /** The number of nodes in the quadrature rules of all the panels. */
  nodes: number;
}

export const FINEST_ON_GPU = 1e-5;

/** Computes the covariance of a spectral density at any distances. */
export async function covariance(
  gpu: Gpu,
  density: SpectralDensity,
  distances: ArrayLike<number>,
  { tolerance = FINEST_ON_GPU, derivatives = [] }: CovarianceOptions = {},
): Promise<Covariances> {
  checkNumbers('distances', distances, distances?.length ?? 1);
  if (!(tolerance >= 1e-12 && tolerance < 1)) {
    throw new InputError(`tolerance: expected from 1e-12 to below 1, but got ${tolerance}.`);
  }
  for (const name of derivatives) checkChoice('derivatives', name, Object.keys(density.parameters ?? {}));
  checkChoice('dimensions', `${density.dimensions ?? 1}`, ['1', '2']);
  const integrand = integrandOf(density, derivatives);
  const precision = tolerance < FINEST_ON_GPU ? 'f64' : 'f32';
  const summer = precision === 'f64' ? cpuSummer(integrand.dimensions) : gpuSummer(gpu, integrand.dimensions);

  // Each distinct distance is integrated once. Equal lags of a regular series differ in their last digits, so they are rounded.
  const given = Float64Array.from(distances, (distance) => Number(Math.abs(distance).toPrecision(12)));
  const distinct = Float64Array.from(new Set(given)).sort();
  const slotOf = new Map(Array.from(distinct, (distance, slot) => [distance, slot]));
  const { values, errors, panels, nodes } = await integrate(integrand, distinct, tolerance, summer);
  const asGiven = (list: Float64Array): Float64Array => given.map((distance) => list[slotOf.get(distance) ?? 0]);
  return {
    values: asGiven(values[0]),
    errors: asGiven(errors),
    precision,
    panels,
    nodes,
    derivatives: Object.fromEntries(derivatives.map((name, index) => [name, asGiven(values[index + 1])])),
  };
}
