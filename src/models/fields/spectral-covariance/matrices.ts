import { Matrix } from 'ml-matrix';

/** Gives x_i - x_j for all pairs of places, row by row. */
export function lagsBetween(places: ArrayLike<number>): Float64Array {
  const count = places.length;
  return new Float64Array(count ** 2).map((_, pair) => places[Math.floor(pair / count)] - places[pair % count]);
}

/** Makes a square matrix of its entries, which are listed row by row. */
export function squareMatrixOf(entries: Float64Array): Matrix {
  const size = Math.sqrt(entries.length);
  return new Matrix(Array.from({ length: size }, (_, row) => entries.subarray(row * size, (row + 1) * size)));
}

/** Adds the variance of each value's own noise to the diagonal of a covariance matrix. */
export function withNugget(covariances: Matrix, nugget: number): Matrix {
  return covariances.add(Matrix.eye(covariances.rows, covariances.rows, nugget));
}
