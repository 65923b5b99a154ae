/**
 * Finds the algebraically largest eigenvalues μ of A x = μ K x, by the LOBPCG method of Knyazev (2001).
 *
 * Each iteration applies the Rayleigh-Ritz method to the vectors X, their preconditioned residuals W, and their last
 * changes P. Only the vectors that have not converged get a W and a P. Both operators are applied afresh in each
 * iteration, since recurrences drift in f32.
 */
import type { DeviceBuffer } from '../../../core/buffer.ts';
import type { Snippet } from '../../../core/pass.ts';
import type { Scope } from '../../../core/scope.ts';
import { dot, scaled } from '../../../core/vectors.ts';
import { copy } from '../../basic/copy.ts';
import type { LinearOperator } from '../krylov.ts';
import { type Basis, createBasis } from './basis.ts';
import { type GramMatrices, ritzPairs } from './ritz.ts';

/** X has this many guard vectors beyond those wanted. They keep a cluster together, and bring in values that are rising. */
export const GUARDS = 4;

/**
 * A pair has converged when its residual, in the preconditioner's norm, is this fraction of its value. A wanted value is
 * then good to 1e-4.
 */
const WANTED_TOLERANCE = 1e-2;
const GUARD_TOLERANCE = 0.1;
/** A value that looks negligible may still rise, so it is not believed before this many iterations. */
const MIN_ITERATIONS_IF_NEGLIGIBLE = 6;

export interface EigenRequest {
  /** In a cold start the vectors hold noise, and not a guess. */
  readonly isCold: boolean;
  /** Eigenvalues below this are of no interest, and need not converge. */
  readonly negligible: number;
  /** The solve fails after this many iterations. */
  readonly limit: number;
}

interface Eigenvalues {
  /** The largest comes first. */
  readonly values: number[];
  readonly iterations: number;
}

/** Improves the vectors, and gives their values. If it fails, it leaves them as they were. */
export type Eigensolver = (request: EigenRequest) => Promise<Eigenvalues | undefined>;

/**
 * Makes a solver for each of the `blocks`, which hold `wanted + GUARDS` vectors, one after another. `stiffness` is K.
 * `other` defines `fn rowTimesOther(row: u32) -> Row`, which applies A to the operand. Both must heed `operandStart`.
 */
export async function eigensolvers(
  scope: Scope,
  stiffness: LinearOperator,
  other: Snippet,
  wanted: number,
  blocks: readonly DeviceBuffer[],
): Promise<Eigensolver[]> {
  const basis = await createBasis(scope, stiffness, other, wanted + GUARDS);
  const solverOf = async (vectors: DeviceBuffer): Promise<Eigensolver> => {
    const [load, store] = await Promise.all([
      scope.compile([copy('eigensolver', vectors, basis.buffer)]),
      scope.compile([copy('eigensolver', basis.buffer, vectors)]),
    ]);
    return async (request) => {
      await load.queue();
      const found = await lobpcg(basis, wanted, request);
      if (found) await store.queue();
      return found;
    };
  };
  return Promise.all(blocks.map(solverOf));
}

async function lobpcg(basis: Basis, wanted: number, request: EigenRequest): Promise<Eigenvalues | undefined> {
  const width = wanted + GUARDS;
  const columnsOfX = [...Array(width).keys()];
  await basis.multiply(columnsOfX);
  if (request.isCold) {
    for (const column of columnsOfX) await basis.smoothNoise(column);
    await basis.multiply(columnsOfX);
  }
  const first = await rayleighRitz(basis, columnsOfX, width);
  if (!first) return undefined;

  let values = first.values;
  let residuals = columnsOfX.map(() => Number.POSITIVE_INFINITY);
  for (let iterations = 0; ; iterations++) {
    const active = columnsOfX.filter((column) => {
      const tolerance = column < wanted ? WANTED_TOLERANCE : GUARD_TOLERANCE;
      const hasConverged = residuals[column] <= tolerance * Math.abs(values[column]);
      const isNegligible =
        iterations >= MIN_ITERATIONS_IF_NEGLIGIBLE && values[column] + residuals[column] < request.negligible;
      return !hasConverged && !isNegligible;
    });
    if (active.every((column) => column >= wanted)) return { values, iterations };
    if (iterations === request.limit) return undefined;

    await basis.multiply(columnsOfX);
    for (const column of active) await basis.preconditionResidual(column, values[column]);
    const columnsOfW = active.map((column) => width + column);
    const columnsOfP = iterations === 0 ? [] : active.map((column) => 2 * width + column);
    await basis.multiply([...columnsOfW, ...columnsOfP]);
    const projection = await rayleighRitz(basis, [...columnsOfX, ...columnsOfW, ...columnsOfP], width);
    if (!projection) return undefined;

    for (const [place, column] of active.entries()) {
      residuals[column] = residualNorm(projection.grams, column, width + place, values[column]);
    }
    residuals = inheritedResiduals(residuals, projection.overlaps);
    values = projection.values;
  }
}

interface Projection {
  readonly values: number[];
  readonly grams: GramMatrices;
  /** `overlaps[i][j]` is the K inner product of the new vector i with the old vector j. */
  readonly overlaps: number[][];
}

/** Replaces X and P by the best vectors in the span of these columns, the first `width` of which are X. */
async function rayleighRitz(basis: Basis, columns: readonly number[], width: number): Promise<Projection | undefined> {
  const grams = await basis.gramMatrices(columns);
  if (!grams) return undefined;
  const pairs = ritzPairs(grams)
    .slice(0, width)
    .map(({ value, coefficients }, index) => {
      // Each vector keeps the sign of the one that it replaces.
      const sign = dot(grams.ofK[index], coefficients) < 0 ? -1 : 1;
      return { value, coefficients: scaled(coefficients, sign) };
    });
  await basis.combine(columns, pairs);

  // A basis of low rank gives fewer pairs than X has columns.
  const columnsOfX = columns.slice(0, width);
  const overlap = (index: number, old: number): number =>
    index < pairs.length ? dot(grams.ofK[old], pairs[index].coefficients) : Number(old === index);
  return {
    values: columnsOfX.map((index) => pairs[index]?.value ?? 0),
    grams,
    overlaps: columnsOfX.map((index) => columnsOfX.map((old) => overlap(index, old))),
  };
}

/**
 * Estimates the norm of the residual r = A x - μ K x, from the places in the Gram matrices of x and of its
 * preconditioned residual w. Both w·Kw and w·r approximate its square.
 */
function residualNorm({ ofK, ofA }: GramMatrices, x: number, w: number, value: number): number {
  return Math.sqrt(Math.max(0, ofK[w][w], ofA[w][x] - value * ofK[w][x]));
}

/** Vectors mix and change places, and their residuals go with them. That of a largely new vector is unknown. */
function inheritedResiduals(residuals: readonly number[], overlaps: readonly number[][]): number[] {
  return overlaps.map((withOld) => {
    const isLargelyOld = dot(withOld, withOld) > 0.9;
    if (!isLargelyOld) return Number.POSITIVE_INFINITY;
    return Math.hypot(...withOld.map((overlap, old) => overlap * Math.min(residuals[old], 1e30)));
  });
}
