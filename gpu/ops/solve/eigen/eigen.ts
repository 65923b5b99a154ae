import blockShader from '../../../../shaders/ops/solve/eigen/eigen.wgsl';
import type { DeviceBuffer } from '../../../core/buffer.ts';
import { capacityOf, combine, listHeader, type Snippet } from '../../../core/pass.ts';
import { passesOf } from '../../../core/reach.ts';
import type { Scope } from '../../../core/scope.ts';
import { dot, scaled } from '../../../core/vectors.ts';
import { copy } from '../../basic/copy.ts';
import type { LinearOperator } from '../krylov.ts';
import { rowsOf } from '../rows.ts';
import { ritzPairs } from './ritz.ts';

/** Vectors beyond those wanted. They keep a cluster of eigenvalues together, and bring in those that are rising. */
export const GUARDS = 4;

/** A pair is found when its residual, in the preconditioner's norm, is this share of its value. That is then good to 1e-4. */
const TOLERANCES = { wanted: 1e-2, guard: 0.1 };
/** Iterations before a small value is believed to be all that there is. */
const PATIENCE = 6;
/** Gram matrices are summed in tiles of 4 x 4, over at most so many runs of rows. */
const MOST_RUNS = 256;

export interface EigenRequest {
  /** Whether the vectors are no guess, but noise. */
  readonly isCold: boolean;
  /** Eigenvalues below this are of no interest, and need not converge. */
  readonly negligible: number;
  readonly limit: number;
}

/** Improves the vectors, and gives their values from the largest. If it fails, it leaves them as they were. */
export type Eigensolver = (request: EigenRequest) => Promise<{ values: number[]; iterations: number } | undefined>;

/**
 * The algebraically largest eigenvalues of A x = μ K x, by the LOBPCG of Knyazev (2001). `other` defines
 * `fn rowTimesOther(row: u32) -> Row`, which applies A to the operand. Both operators must heed `operandStart`.
 * There is one solver for each of the `blocks`, which hold `wanted + GUARDS` vectors, one after another.
 *
 * The basis has the vectors X, their preconditioned residuals W, and their last changes P. Only those that have not
 * converged get a W and a P. Both operators are applied afresh in each iteration, since recurrences drift in f32.
 */
export async function eigensolvers(
  scope: Scope,
  { size, rows = rowsOf(1), operator, precondition }: LinearOperator,
  other: Snippet,
  wanted: number,
  blocks: readonly DeviceBuffer[],
): Promise<Eigensolver[]> {
  const width = wanted + GUARDS;
  const length = capacityOf(size);
  const bytes = 4 * rows.words * length;
  const runs = Math.min(MOST_RUNS, Math.ceil(length / 64));
  const tilesOf = (count: number): number => (Math.ceil(count / 4) * (Math.ceil(count / 4) + 1)) / 2;
  const mostTiles = tilesOf(3 * width);
  const basis = scope.buffer('basis of the modes', 3 * width * bytes);
  const own = {
    basis,
    products: scope.buffer('products of the basis', 6 * width * bytes),
    residual: scope.buffer('residual', bytes),
    improvement: scope.buffer('preconditioned residual', bytes),
    partialGrams: scope.buffer('partial Gram matrices', 128 * mostTiles * runs),
    grams: scope.buffer('Gram matrices', 128 * mostTiles),
    columns: scope.buffer('columns in use', 4 * (3 * width + 4)),
    coefficients: scope.buffer('Ritz vectors', 12 * width * width),
    chosen: scope.buffer('chosen column', 16),
  };
  const block = {
    shaders: [blockShader],
    constants: { WIDTH: width },
    bind: { ...own, operand: basis, block: { length, runs } },
  };
  const pass = passesOf(combine(rows, operator, other, block), 'eigensolver');
  const newRows = scope.list('rows to multiply', 3 * width * length);
  const tileRuns = scope.list('tiles', mostTiles * runs);
  const [multiplying, summing, preconditioning, combining] = await Promise.all([
    scope.compile([{ ...pass('multiplyRow', newRows), label: 'eigensolver: products' }]),
    scope.compile(
      [pass('sumTile', tileRuns), pass('sumRuns', 2 * mostTiles, true)].map((each) => ({
        ...each,
        label: 'eigensolver: Gram matrices',
      })),
    ),
    scope.compile([
      pass('findResidual', length),
      ...precondition(own.residual, own.improvement),
      pass('keepImprovement', length),
    ]),
    scope.compile([pass('combineRow', length, true)]),
  ]);

  const use = (columns: readonly number[]): void => own.columns.write(Uint32Array.of(columns.length, ...columns));
  const multiply = (columns: readonly number[]): Promise<void> => {
    use(columns);
    newRows.header.write(listHeader(columns.length * length));
    return multiplying.queue();
  };
  const improve = (column: number, value: number, into: number, isNoise = false): Promise<void> => {
    own.chosen.write(Float32Array.of(column, into, value, Number(isNoise)));
    return preconditioning.queue();
  };
  /** Replaces X and P by the best in these columns. `overlaps` are those of each new vector with the old ones. */
  const project = async (columns: readonly number[]) => {
    use(columns);
    tileRuns.header.write(listHeader(tilesOf(columns.length) * runs));
    await summing.queue();
    const sums = await own.grams.readFloats(32 * tilesOf(columns.length));
    if (!sums.every(Number.isFinite)) return undefined;
    const byK = gramOf(sums, 0, columns.length);
    const byA = gramOf(sums, 1, columns.length);
    const pairs = ritzPairs(byK, byA)
      .slice(0, width)
      .map(({ value, coefficients }, index) => ({
        value,
        coefficients: scaled(coefficients, dot(byK[index], coefficients) < 0 ? -1 : 1),
      }));
    own.coefficients.write(
      Float32Array.from(
        { length: columns.length * width },
        (_, at) => pairs[at % width]?.coefficients[Math.floor(at / width)] ?? 0,
      ),
    );
    await combining.queue();
    const overlaps = vectors.map((index) =>
      vectors.map((old) => (pairs[index] ? dot(byK[old], pairs[index].coefficients) : Number(old === index))),
    );
    return { byK, byA, overlaps, values: vectors.map((index) => pairs[index]?.value ?? 0) };
  };

  const vectors = [...Array(width).keys()];
  const solve: Eigensolver = async ({ isCold, negligible, limit }) => {
    await multiply(vectors);
    if (isCold) {
      for (const column of vectors) await improve(column, 0, column, true);
      await multiply(vectors);
    }
    let ritz = await project(vectors);
    let residuals = vectors.map(() => Number.POSITIVE_INFINITY);
    for (let iterations = 0; ritz; iterations++) {
      const { values } = ritz;
      const active = vectors.filter((index) => {
        const isFound = residuals[index] <= TOLERANCES[index < wanted ? 'wanted' : 'guard'] * Math.abs(values[index]);
        return !isFound && !(iterations >= PATIENCE && values[index] + residuals[index] < negligible);
      });
      if (!(active[0] < wanted)) return { values, iterations };
      if (iterations === limit) break;
      await multiply(vectors);
      for (const column of active) await improve(column, values[column], width + column);
      const further = (iterations === 0 ? [1] : [1, 2]).flatMap((part) =>
        active.map((column) => part * width + column),
      );
      await multiply(further);
      ritz = await project([...vectors, ...further]);
      if (!ritz) break;
      const { byK, byA, overlaps } = ritz;
      const before = [...residuals];
      for (const [place, column] of active.entries()) {
        const w = width + place;
        before[column] = Math.sqrt(Math.max(0, byK[w][w], byA[w][column] - values[column] * byK[w][column]));
      }
      // Vectors mix and change places, and their residuals go with them. A vector that is largely new has to be asked again.
      residuals = overlaps.map((row) =>
        dot(row, row) > 0.9
          ? Math.hypot(...row.map((part, old) => part * Math.min(before[old], 1e30)))
          : Number.POSITIVE_INFINITY,
      );
    }
    return undefined;
  };

  return Promise.all(
    blocks.map(async (guesses): Promise<Eigensolver> => {
      const [taking, giving] = await Promise.all(
        [copy('eigensolver', guesses, basis), copy('eigensolver', basis, guesses)].map((each) => scope.compile([each])),
      );
      return async (request) => {
        await taking.queue();
        const found = await solve(request);
        if (found) await giving.queue();
        return found;
      };
    }),
  );
}

/** The matrix of K or of A, from the tiles of their lower triangles. */
function gramOf(tiles: Float32Array, which: number, count: number): number[][] {
  const entry = (row: number, column: number): number => {
    const tile = ((row >> 2) * ((row >> 2) + 1)) / 2 + (column >> 2);
    return tiles[16 * (2 * tile + which) + 4 * (row % 4) + (column % 4)];
  };
  const indices = [...Array(count).keys()];
  return indices.map((i) => indices.map((j) => entry(Math.max(i, j), Math.min(i, j))));
}
