import { CholeskyDecomposition, Matrix, pseudoInverse } from 'ml-matrix';
import type { Gpu } from '../../../../gpu/core/device.ts';
import { InputError, MeniscusError } from '../../../messages/errors.ts';
import { checkNumbers } from '../../../transforms/arguments.ts';
import { covariance } from './covariance.ts';
import type { SpectralDensity } from './density.ts';
import { lagsBetween, squareMatrixOf, withNugget } from './matrices.ts';

/** A series with a mean of 0, at any places along a line. */
export interface Series {
  places: ArrayLike<number>;
  values: ArrayLike<number>;
  /** The variance of each value's own noise. */
  nugget: number;
}

export interface FitOptions {
  /** The parameters to fit. The default is all of them. */
  free?: readonly string[];
  /** The tolerance of the covariance. The default is 1e-8. It must be well below the nugget over the number of values. */
  tolerance?: number;
  /** The largest number of steps. The default is 30. */
  steps?: number;
  /** @internal The mean of y y' over many series, which is used in place of one. */
  moments?: Matrix;
}

export interface Fit {
  parameters: Record<string, number>;
  /** The negative log-likelihood. */
  cost: number;
  /** The gradient of the cost and the Fisher information are in the order of the free parameters. */
  gradient: number[];
  information: number[][];
  standardErrors: Record<string, number>;
  steps: number;
  hasConverged: boolean;
}

interface Bounds {
  readonly min: number;
  readonly max: number;
}

/** The change that a whole step of Fisher scoring would make to one parameter. */
interface Move extends Bounds {
  readonly name: string;
  readonly value: number;
  readonly gradient: number;
  readonly step: number;
}

/** A series may be this long. The limit is there because the matrices are dense. */
export const MAX_VALUES = 600;
/** The fit has converged once a step is predicted to lower the cost by less than this. */
const MIN_DECREASE = 1e-6;
/** These parameters have a range, and are known by their usual names. */
const RANGES: Readonly<Record<string, Bounds>> = {
  alpha: { min: 0, max: 0.97 },
  nu: { min: 0.02, max: 20 },
  t: { min: 0.05, max: 2 },
};
const UNBOUNDED: Bounds = { min: Number.NEGATIVE_INFINITY, max: Number.POSITIVE_INFINITY };

/** Fits the parameters of a density to a series by maximum likelihood, starting from their given values. It works in f64. */
export async function fitCovariance(
  gpu: Gpu,
  density: SpectralDensity,
  series: Series,
  options: FitOptions = {},
): Promise<Fit> {
  checkSeries(series);
  let fit = await evaluateLikelihood(gpu, density, series, options);
  while (!fit.hasConverged && fit.steps < (options.steps ?? 30)) {
    fit = await fisherScoringStep(gpu, density, series, options, fit);
  }
  return fit;
}

/**
 * @internal Evaluates the Gaussian likelihood of the N values y. Σ is their covariance matrix, with the nugget on its
 * diagonal, and Σ_j is its derivative by the free parameter j.
 *
 *     cost           (ln det Σ + y' Σ⁻¹ y + N ln 2π) / 2
 *     gradient       trace((Σ⁻¹ - Σ⁻¹ y y' Σ⁻¹) Σ_j) / 2
 *     information    trace(Σ⁻¹ Σ_j Σ⁻¹ Σ_k) / 2
 */
export async function evaluateLikelihood(
  gpu: Gpu,
  density: SpectralDensity,
  { places, values, nugget }: Series,
  { free = Object.keys(density.parameters ?? {}), tolerance = 1e-8, moments }: FitOptions,
): Promise<Fit> {
  const count = values.length;
  const covariances = await covariance(gpu, density, lagsBetween(places), { tolerance, derivatives: free });
  const cholesky = new CholeskyDecomposition(withNugget(squareMatrixOf(covariances.values), nugget));
  if (!cholesky.isPositiveDefinite()) {
    throw new InputError('nugget: with it the covariance matrix is not positive. Raise it, or lower the tolerance.');
  }
  const inverse = cholesky.solve(Matrix.eye(count));
  const y = Matrix.columnVector(Array.from(values));
  const solved = inverse.mmul(y);
  const solvedOuterProduct = moments ? inverse.mmul(moments).mmul(inverse) : solved.mmul(solved.transpose());
  const quadraticForm = moments ? frobeniusProduct(inverse, moments) : solved.dot(y);
  const logDeterminant = cholesky.lowerTriangularMatrix.diagonal().reduce((sum, pivot) => sum + 2 * Math.log(pivot), 0);

  const derivatives = free.map((name) => squareMatrixOf(covariances.derivatives[name]));
  const products = derivatives.map((derivative) => inverse.mmul(derivative));
  const information = products.map((left) => products.map((right) => frobeniusProduct(left, right.transpose()) / 2));
  const estimateCovariance = scaledInverse(information);
  return {
    parameters: { ...density.parameters },
    information,
    steps: 0,
    hasConverged: false,
    cost: (logDeterminant + quadraticForm + count * Math.log(2 * Math.PI)) / 2,
    gradient: derivatives.map(
      (derivative) => frobeniusProduct(Matrix.sub(inverse, solvedOuterProduct), derivative) / 2,
    ),
    standardErrors: Object.fromEntries(
      free.map((name, index) => [name, Math.sqrt(estimateCovariance.get(index, index))]),
    ),
  };
}

/** Takes one step of Fisher scoring. It is cut short at the first bound, and then halved until the cost falls. */
export async function fisherScoringStep(
  gpu: Gpu,
  density: SpectralDensity,
  series: Series,
  options: FitOptions,
  fit: Fit,
): Promise<Fit> {
  const moves = scoringDirection(fit, options.free ?? Object.keys(fit.parameters));
  const predictedDecrease = -moves.reduce((sum, { gradient, step }) => sum + gradient * step, 0) / 2;
  const lengthsToBounds = moves.map(({ value, step, min, max }) => ((step > 0 ? max : min) - value) / step);
  let stepLength = Math.min(1, ...lengthsToBounds.filter((length) => length > 0));
  while (predictedDecrease > MIN_DECREASE && stepLength * predictedDecrease > MIN_DECREASE / 10) {
    const parameters = { ...fit.parameters };
    for (const { name, value, step, min, max } of moves) {
      const moved = value + stepLength * step;
      parameters[name] = moved < min + 1e-12 * Math.abs(value) ? min : Math.min(max, moved);
    }
    try {
      const trial = await evaluateLikelihood(gpu, { ...density, parameters }, series, options);
      if (trial.cost < fit.cost) return { ...trial, steps: fit.steps + 1 };
    } catch (error) {
      // A density that has no integral there is simply a step too far.
      if (!(error instanceof MeniscusError)) throw error;
    }
    stepLength /= 2;
  }
  return { ...fit, hasConverged: true };
}

/** Gives the step -information⁻¹ gradient. A parameter that the gradient presses against its bound stays there. */
function scoringDirection({ parameters, gradient, information }: Fit, free: readonly string[]): Move[] {
  const movable = free
    .map((name, index) => ({ name, index, value: parameters[name], ...boundsOf(name, parameters[name]) }))
    .filter(({ index, value, min, max }) => value !== (gradient[index] > 0 ? min : max));
  const inverse = scaledInverse(movable.map((row) => movable.map((column) => information[row.index][column.index])));
  return movable.map((parameter, row) => ({
    ...parameter,
    gradient: gradient[parameter.index],
    step: -movable.reduce((sum, { index }, column) => sum + inverse.get(row, column) * gradient[index], 0),
  }));
}

/** Gives the bounds of one step. A positive parameter stays within a factor of 4, unless it is a `c1`, `c2`, ... */
function boundsOf(name: string, value: number): Bounds {
  const { min, max } = RANGES[name] ?? UNBOUNDED;
  if (name === 'alpha') return { min, max: Math.min(max, (value + 1) / 2) };
  if (/^c\d/.test(name) || value <= 0) return { min, max };
  return { min: Math.max(min, value / 4), max: Math.min(max, value * 4) };
}

function frobeniusProduct(left: Matrix, right: Matrix): number {
  return Matrix.mul(left, right).sum();
}

/** Gives the pseudo-inverse of a symmetric matrix whose rows may have any units, by scaling its diagonal to 1 first. */
function scaledInverse(matrix: number[][]): Matrix {
  if (matrix.length === 0) return new Matrix(0, 0);
  const scales = Matrix.diag(matrix.map((row, index) => (row[index] > 0 ? row[index] ** -0.5 : 0)));
  return scales.mmul(pseudoInverse(scales.mmul(new Matrix(matrix)).mmul(scales), 1e-12)).mmul(scales);
}

function checkSeries({ places, values, nugget }: Series): void {
  if (!(values?.length >= 2 && values.length <= MAX_VALUES)) {
    throw new InputError(
      `values: expected from 2 to ${MAX_VALUES}, but got ${values?.length}. Fit a part of the series.`,
    );
  }
  checkNumbers('values', values, values.length);
  checkNumbers('places', places, values.length);
  if (!(nugget >= 0)) throw new InputError(`nugget: expected a variance of 0 or more, but got ${nugget}.`);
}
