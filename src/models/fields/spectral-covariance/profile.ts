import { InputError } from '../../../messages/errors.ts';
import type { BuildContext } from '../../core/run.ts';
import { flag, number, optional, type StoredType } from '../../core/state/stored.ts';
import { joinScatters, scatterOf } from '../scatter.ts';
import { integrandOf, type SpectralDensity } from './density.ts';
import { evaluateLikelihood, type Fit, fisherScoringStep, MAX_VALUES, type Series } from './fit.ts';
import { integrateAtZero } from './panels.ts';
import type { SpectralParams } from './params.ts';

/** A measured profile. Its `values` are its heights less their mean. */
export interface Profile extends Series {
  readonly mean: number;
  readonly variance: number;
}

/** A fit of the density to a profile, which is under way. */
export interface Fitting {
  /** The names of the parameters that are fitted. */
  readonly free: readonly string[];
  fit: Fit;
  /** Gives the density with the parameters of the fit so far. */
  density(): SpectralDensity;
  improve(): Promise<void>;
}

export const MIN_VALUES = 8;
/** A fit computes the covariance to this tolerance, or to a finer one. */
const FIT_TOLERANCE = 1e-8;

/** Gives all the points of the drawing and its tables, as x0, y0, x1, y1, ... */
export function drawnPoints({ drawn }: BuildContext<SpectralParams>): Float64Array {
  const shapes = drawn.withRole('region').filter(({ op }) => op !== 'subtract');
  const parts = shapes.map((shape) => scatterOf(shape, 2, {}));
  return joinScatters(parts, []).points;
}

/** Takes some points as a profile, if there are enough. The fraction `nugget` of its variance is taken as noise. */
export function measuredProfile(points: Float64Array, { kind, nugget }: SpectralParams): Profile | undefined {
  if (kind !== 'profile' || points.length < 2 * MIN_VALUES) return undefined;
  const fitted = points.subarray(0, 2 * MAX_VALUES);
  const places = fitted.filter((_, index) => index % 2 === 0);
  const heights = fitted.filter((_, index) => index % 2 === 1);
  const mean = heights.reduce((sum, height) => sum + height) / heights.length;
  const variance = heights.reduce((sum, height) => sum + (height - mean) ** 2, 0) / heights.length;
  if (!(variance > 0)) {
    throw new InputError('shapes: the profile is flat, so there is nothing to fit. Check which column is the height.');
  }
  return { places, values: heights.map((height) => height - mean), nugget: nugget * variance, mean, variance };
}

/** Declares the state of a fit, which is its parameters, and evaluates the likelihood there. An edit starts it afresh. */
export async function startFit(
  { scope, params, state }: BuildContext<SpectralParams>,
  density: Required<SpectralDensity>,
  profile: Profile,
): Promise<Fitting> {
  const names = Object.keys(density.parameters);
  const free = names.filter((name) => name !== 'alpha' || params.alpha > 0);
  const options = { free, tolerance: Math.min(params.tolerance, FIT_TOLERANCE) };

  const schema: Record<string, StoredType<number | undefined>> = {};
  for (const name of names) schema[name] = free.includes(name) ? number() : optional(number());
  const restored = state.carry(schema, { lasts: 'untilEdited', read: () => fitting.fit.parameters });
  const progress = state.carry(
    { isDone: flag() },
    { lasts: 'untilEdited', read: () => ({ isDone: fitting.fit.hasConverged }) },
  );

  const parameters = { ...density.parameters };
  if (restored) {
    for (const name of free) parameters[name] = restored[name] ?? parameters[name];
  } else if ('phi' in parameters) {
    // The amplitude starts where the density has the profile's variance.
    const [variance] = await integrateAtZero(integrandOf(density));
    parameters.phi *= Math.sqrt(profile.variance / variance);
  }
  const start = await evaluateLikelihood(scope.gpu, { ...density, parameters }, profile, options);
  const fitting: Fitting = {
    free,
    fit: { ...start, hasConverged: progress?.isDone ?? false },
    density: () => ({ ...density, parameters: fitting.fit.parameters }),
    async improve() {
      fitting.fit = await fisherScoringStep(scope.gpu, density, profile, options, fitting.fit);
    },
  };
  return fitting;
}
