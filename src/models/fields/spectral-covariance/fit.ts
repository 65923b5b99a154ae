import { CholeskyDecomposition, Matrix, pseudoInverse } from 'ml-matrix';
import type { Gpu } from '../../../../gpu/core/device.ts';
import { InputError, MeniscusError } from '../../../messages/errors.ts';
import { checkNumbers } from '../../../transforms/arguments.ts';
import { covariance } from './covariance.ts';
import type { SpectralDensity } from './density.ts';

/** A series with a mean of 0, at any places along a line. */
export interface Series {
  places: ArrayLike<number>;
  values: ArrayLike<number>;
  /** The variance of each value's own noise. */
  nugget: number;
}

export interface FitOptions {
  /** The parameters to fit. By default all. */
  free?: readonly string[];
  /** Of the covariance. The default is 1e-8, and it must be well below the nugget over the count of values. */
  tolerance?: number;
  /** The most steps. The default is 30. */
  steps?: number;
  /** @internal The mean of y y' over many series, in place of one. */
  moments?: Matrix;
}

export interface Fit {
  parameters: Record<string, number>;
  /** The negative logarithm of the likelihood, with its gradient and Fisher's information in the order of the free parameters. */
  cost: number;
  gradient: number[];
  information: number[][];
  standardErrors: Record<string, number>;
  steps: number;
  hasConverged: boolean;
}

/** The matrices are dense. */
export const MOST_VALUES = 600;
/** A step whose promised gain in the cost is less than this ends the fit. */
const SETTLED = 1e-6;
/** Parameters that have a range, by their usual names. Any other that starts out positive stays so, unless it is a `c1`, `c2`, ... */
const RANGES: Readonly<Record<string, readonly number[]>> = { alpha: [0, 0.97], nu: [0.02, 20], t: [0.05, 2] };

/** @internal The likelihood at the density's parameters. */
export async function assess(
  gpu: Gpu,
  density: SpectralDensity,
  { places, values, nugget }: Series,
  { free = Object.keys(density.parameters ?? {}), tolerance = 1e-8, moments }: FitOptions,
): Promise<Fit> {
  const count = values.length;
  const lags = new Float64Array(count ** 2).map((_, at) => places[Math.floor(at / count)] - places[at % count]);
  const found = await covariance(gpu, density, lags, { tolerance, derivatives: free });
  const matrixOf = (entries: Float64Array): Matrix => Matrix.from1DArray(count, count, entries as unknown as number[]);
  const factors = new CholeskyDecomposition(matrixOf(found.values).add(Matrix.eye(count, count, nugget)));
  if (!factors.isPositiveDefinite())
    throw new InputError('nugget: with it the covariance matrix is not positive. Raise it, or lower the tolerance.');
  const inverse = factors.solve(Matrix.eye(count));
  const solved = inverse.mmul(Matrix.columnVector(Array.from(values)));
  const weighed = moments ? inverse.mmul(moments).mmul(inverse) : solved.mmul(solved.transpose());
  const contract = (a: Matrix, b: Matrix): number => Matrix.mul(a, b).sum();
  const fitting = moments ? contract(inverse, moments) : solved.dot(Matrix.columnVector(Array.from(values)));
  const logarithm = factors.lowerTriangularMatrix.diagonal().reduce((sum, pivot) => sum + 2 * Math.log(pivot), 0);
  const slopes = free.map((name) => matrixOf(found.derivatives[name]));
  const products = slopes.map((slope) => inverse.mmul(slope));
  const information = products.map((a) => products.map((b) => contract(a, b.transpose()) / 2));
  const spread = solveScaled(information);
  return {
    parameters: { ...density.parameters },
    information,
    steps: 0,
    hasConverged: false,
    cost: (logarithm + fitting + count * Math.log(2 * Math.PI)) / 2,
    gradient: slopes.map((slope) => contract(Matrix.sub(inverse, weighed), slope) / 2),
    standardErrors: Object.fromEntries(free.map((name, index) => [name, Math.sqrt(spread.get(index, index))])),
  };
}

/** The inverse of a matrix whose rows may have any units. */
function solveScaled(matrix: number[][]): Matrix {
  if (matrix.length === 0) return new Matrix(0, 0);
  const scales = Matrix.diag(matrix.map((row, index) => (row[index] > 0 ? row[index] ** -0.5 : 0)));
  return scales.mmul(pseudoInverse(scales.mmul(new Matrix(matrix)).mmul(scales), 1e-12)).mmul(scales);
}

/** One step of Fisher's scoring, within the bounds, and halved until the cost falls. */
export async function improve(
  gpu: Gpu,
  density: SpectralDensity,
  series: Series,
  options: FitOptions,
  fit: Fit,
): Promise<Fit> {
  const { parameters, gradient, information, cost } = fit;
  const { free = Object.keys(parameters) } = options;
  const boundsOf = (name: string, value = parameters[name]): number[] => {
    const [least, most] = RANGES[name] ?? [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY];
    if (name === 'alpha') return [least, Math.min(most, (value + 1) / 2)];
    return /^c\d/.test(name) || value <= 0 ? [least, most] : [Math.max(least, value / 4), Math.min(most, value * 4)];
  };
  // One that is pressed against its bound stays there.
  const moving = [...free.keys()].filter(
    (index) => parameters[free[index]] !== boundsOf(free[index])[gradient[index] > 0 ? 0 : 1],
  );
  const inverse = solveScaled(moving.map((row) => moving.map((column) => information[row][column])));
  const step = moving.map(
    (_, row) => -moving.reduce((sum, index, column) => sum + inverse.get(row, column) * gradient[index], 0),
  );
  const promise = -moving.reduce((sum, index, place) => sum + gradient[index] * step[place], 0) / 2;
  const room = moving.map(
    (index, place) => (boundsOf(free[index])[step[place] > 0 ? 1 : 0] - parameters[free[index]]) / step[place],
  );
  for (
    let share = Math.min(1, ...room.filter((each) => each > 0));
    promise > SETTLED && share * promise > SETTLED / 10;
    share /= 2
  ) {
    const moved = moving.map((index, place) => {
      const name = free[index];
      const [least, most] = boundsOf(free[index]);
      const value = parameters[name] + share * step[place];
      return [name, value < least + 1e-12 * Math.abs(parameters[name]) ? least : Math.min(most, value)];
    });
    // A density that has no integral there is simply a step too far.
    const tried = await assess(
      gpu,
      { ...density, parameters: { ...parameters, ...Object.fromEntries(moved) } },
      series,
      options,
    ).catch((error: unknown) => {
      if (!(error instanceof MeniscusError)) throw error;
    });
    if (tried && tried.cost < cost) return { ...tried, steps: fit.steps + 1 };
  }
  return { ...fit, hasConverged: true };
}

/** Fits the parameters of a density to a series by maximum likelihood, from those that it has. It works in f64. */
export async function fitCovariance(
  gpu: Gpu,
  density: SpectralDensity,
  series: Series,
  options: FitOptions = {},
): Promise<Fit> {
  checkSeries(series);
  let fit = await assess(gpu, density, series, options);
  while (!fit.hasConverged && fit.steps < (options.steps ?? 30))
    fit = await improve(gpu, density, series, options, fit);
  return fit;
}

function checkSeries({ places, values, nugget }: Series): void {
  if (!(values?.length >= 2 && values.length <= MOST_VALUES))
    throw new InputError(
      `values: expected from 2 to ${MOST_VALUES}, but got ${values?.length}. Fit a part of the series.`,
    );
  checkNumbers('values', values, values.length);
  checkNumbers('places', places, values.length);
  if (!(nugget >= 0)) throw new InputError(`nugget: expected a variance of 0 or more, but got ${nugget}.`);
}
