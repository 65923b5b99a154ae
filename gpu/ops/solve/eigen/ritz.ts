/** The Rayleigh-Ritz method finds the best eigenpairs of A x = μ K x within the span of a basis S. It works in f64. */
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

/** In f32, a direction with less than this fraction of the Gram matrix's largest eigenvalue is rounding error. */
const DEPENDENCE_TOLERANCE = 1e-4;

export interface RitzPair {
  readonly value: number;
  /** The Ritz vector has these coefficients in the basis. */
  readonly coefficients: number[];
}

/** The Gram matrices SᵀKS and SᵀAS. */
export interface GramMatrices {
  readonly ofK: number[][];
  readonly ofA: number[][];
}

/** Returns the Ritz pairs, from the largest value down. Directions that depend on the others are dropped. */
export function ritzPairs({ ofK, ofA }: GramMatrices): RitzPair[] {
  const scales = Matrix.diag(ofK.map((row, index) => (row[index] > 1e-30 ? row[index] ** -0.5 : 0)));
  const directions = eigenpairsIn(scales, new Matrix(ofK));
  const kept = directions.filter(({ value }) => value > DEPENDENCE_TOLERANCE * directions[0].value);
  if (kept.length === 0) return [];
  const orthonormal = kept.map(({ value, coefficients }) => coefficients.map((each) => each / Math.sqrt(value)));
  return eigenpairsIn(new Matrix(orthonormal).transpose(), new Matrix(ofA));
}

/** Returns the eigenpairs of a symmetric matrix, projected on the columns of `basis`. */
function eigenpairsIn(basis: Matrix, matrix: Matrix): RitzPair[] {
  const projected = basis.transpose().mmul(matrix).mmul(basis);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(projected, { assumeSymmetric: true });
  const vectors = basis.mmul(eigenvectorMatrix);
  return realEigenvalues
    .map((value, index) => ({ value, coefficients: vectors.getColumn(index) }))
    .sort((a, b) => b.value - a.value);
}
