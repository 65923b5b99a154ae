import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import type { Gpu } from '../../../../gpu/core/device.ts';
import { createField, readField } from '../../../../gpu/core/grid.ts';
import { withScope } from '../../../../gpu/core/scope.ts';
import { InputError } from '../../../messages/errors.ts';
import { generator } from '../../../scene/shapes/voronoi.ts';
import { checkNumbers } from '../../../transforms/arguments.ts';
import { type Box, gridOfBox } from '../family.ts';
import { covariance, FINEST_ON_GPU } from './covariance.ts';
import type { SpectralDensity } from './density.ts';
import { circulantEmbedding } from './embedding.ts';
import { lagsBetween, squareMatrixOf, withNugget } from './matrices.ts';

export { type CovarianceOptions, type Covariances, covariance } from './covariance.ts';
export type { SpectralDensity } from './density.ts';
export { type Fit, type FitOptions, fitCovariance, type Series } from './fit.ts';

const MAX_PLACES = 2000;
const CHOLESKY_TOLERANCE = 1e-9;

/**
 * Draws a seeded Gaussian sample with a mean of 0. It is on the cells of a box that has the density's dimensions, or at any
 * places along a line.
 */
export async function sampleDensity(
  gpu: Gpu,
  density: SpectralDensity,
  where: Box | ArrayLike<number>,
  seed = 0,
): Promise<Float32Array> {
  if (!Number.isInteger(seed) || seed < 0) {
    throw new InputError(`seed: expected a whole number, 0 or more, but got ${seed}.`);
  }
  return 'cells' in where ? sampleOnBox(gpu, density, where, seed) : sampleAtPlaces(gpu, density, where, seed);
}

async function sampleOnBox(gpu: Gpu, density: SpectralDensity, box: Box, seed: number): Promise<Float32Array> {
  const grid = gridOfBox(box);
  const dimensions = density.dimensions ?? 1;
  if (grid.cells.length !== dimensions) {
    throw new InputError(`box.cells: expected ${dimensions} axes, as the density has, but got ${grid.cells.length}.`);
  }
  const { covariances, draw } = await circulantEmbedding(gpu, density, grid, FINEST_ON_GPU);
  return withScope(gpu, async (scope) => {
    const field = createField(scope, 'sample', grid);
    await draw(seed, Math.sqrt(covariances.values[0]), field);
    return readField(scope, field);
  });
}

/** Multiplies standard normal numbers, from the Box-Muller transform, by the Cholesky factor of the covariance matrix. */
async function sampleAtPlaces(
  gpu: Gpu,
  density: SpectralDensity,
  places: ArrayLike<number>,
  seed: number,
): Promise<Float32Array> {
  const count = places.length;
  if (!(count > 0 && count <= MAX_PLACES)) {
    throw new InputError(`places: expected from 1 to ${MAX_PLACES}, but got ${count}. For more, sample a box.`);
  }
  checkNumbers('places', places, count);
  const { values } = await covariance(gpu, density, lagsBetween(places), { tolerance: CHOLESKY_TOLERANCE });
  // This much noise makes up for the covariance's error, which could leave the matrix indefinite.
  const nugget = CHOLESKY_TOLERANCE * count * values[0];
  const factor = new CholeskyDecomposition(withNugget(squareMatrixOf(values), nugget)).lowerTriangularMatrix;
  const random = generator(seed);
  const normals = Array.from(
    { length: count },
    () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random()),
  );
  return Float32Array.from(factor.mmul(Matrix.columnVector(normals)).to1DArray());
}
