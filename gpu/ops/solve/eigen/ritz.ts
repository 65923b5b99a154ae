import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

/** Directions with less than this share of the largest eigenvalue of the Gram matrix are rounding, in f32. */
const DEPENDENT = 1e-4;

export interface RitzPair {
  readonly value: number;
  /** Its vector's coefficients in the basis. */
  readonly coefficients: number[];
}

/** The best eigenpairs of A x = μ K x in a basis, from its two Gram matrices. The largest comes first. */
export function ritzPairs(byK: number[][], byA: number[][]): RitzPair[] {
  const scales = Matrix.diag(byK.map((row, index) => (row[index] > 1e-30 ? row[index] ** -0.5 : 0)));
  const gram = decompose(new Matrix(byK), scales);
  const kept = gram.filter(({ value }) => value > DEPENDENT * gram[0].value);
  if (kept.length === 0) return [];
  const orthonormal = new Matrix(kept.map(({ value, coefficients }) => coefficients.map((c) => c / Math.sqrt(value))));
  return decompose(new Matrix(byA), orthonormal.transpose());
}

/** The eigenpairs of a matrix in the columns of `basis`. */
function decompose(matrix: Matrix, basis: Matrix): RitzPair[] {
  const projected = basis.transpose().mmul(matrix).mmul(basis);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(projected, { assumeSymmetric: true });
  const vectors = basis.mmul(eigenvectorMatrix);
  return realEigenvalues
    .map((value, index) => ({ value, coefficients: vectors.getColumn(index) }))
    .sort((a, b) => b.value - a.value);
}
