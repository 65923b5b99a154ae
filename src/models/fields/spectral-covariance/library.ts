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
import { embeddingOf } from './sample.ts';

export { type CovarianceOptions, type Covariances, covariance } from './covariance.ts';
export type { SpectralDensity } from './density.ts';
export { type Fit, type FitOptions, fitCovariance, type Series } from './fit.ts';

const MOST_PLACES = 2000;

/** A seeded Gaussian sample with a mean of 0: on the cells of a box with the density's dimensions, or at any places along a line. */
export async function sampleDensity(
  gpu: Gpu,
  density: SpectralDensity,
  where: Box | ArrayLike<number>,
  seed = 0,
): Promise<Float32Array> {
  if (!Number.isInteger(seed) || seed < 0)
    throw new InputError(`seed: expected a whole number, 0 or more, but got ${seed}.`);
  if (!('cells' in where)) return atPlaces(gpu, density, where, seed);
  const grid = gridOfBox(where);
  if (grid.cells.length !== (density.dimensions ?? 1))
    throw new InputError(
      `box.cells: expected ${density.dimensions ?? 1} axes, as the density has, but got ${grid.cells.length}.`,
    );
  const { found, draw } = await embeddingOf(gpu, density, grid, FINEST_ON_GPU);
  return withScope(gpu, async (scope) => {
    const field = createField(scope, 'sample', grid);
    await draw(seed, Math.sqrt(found.values[0]), field);
    return readField(scope, field);
  });
}

async function atPlaces(
  gpu: Gpu,
  density: SpectralDensity,
  places: ArrayLike<number>,
  seed: number,
): Promise<Float32Array> {
  const count = places.length;
  if (!(count > 0 && count <= MOST_PLACES))
    throw new InputError(`places: expected from 1 to ${MOST_PLACES}, but got ${count}. For more, sample a box.`);
  checkNumbers('places', places, count);
  const lags = new Float64Array(count ** 2).map((_, at) => places[Math.floor(at / count)] - places[at % count]);
  const { values } = await covariance(gpu, density, lags, { tolerance: 1e-9 });
  // This much noise makes up for the covariance's error, which could leave the matrix indefinite.
  const matrix = Matrix.from1DArray(count, count, values as unknown as number[]).add(
    Matrix.eye(count, count, 1e-9 * count * values[0]),
  );
  const random = generator(seed);
  const normals = Array.from(
    { length: count },
    () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random()),
  );
  return Float32Array.from(
    new CholeskyDecomposition(matrix).lowerTriangularMatrix.mmul(Matrix.columnVector(normals)).to1DArray(),
  );
}
