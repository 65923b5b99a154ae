/** The basis S = [X, W, P] of LOBPCG, and the operations on it that run on the GPU. Each block has `width` columns. */
import basisShader from '../../../../shaders/ops/solve/eigen/eigen.wgsl';
import { kernelsOf } from '../../../core/bind.ts';
import type { DeviceBuffer } from '../../../core/buffer.ts';
import { capacityOf, listHeader, type Snippet } from '../../../core/pass.ts';
import type { Scope } from '../../../core/scope.ts';
import { structOf } from '../../../core/struct.ts';
import type { LinearOperator } from '../krylov.ts';
import { rowsOf } from '../rows.ts';
import type { GramMatrices, RitzPair } from './ritz.ts';

/** The Gram matrices are summed in tiles of 4 x 4. The rows are dealt into at most this many runs for each tile. */
const MAX_RUNS = 256;
/** A tile holds 16 entries of each of the two Gram matrices. */
const TILE_FLOATS = 32;

const CHOSEN = structOf(basisShader, 'ChosenColumn');

export interface Basis {
  /** This holds the columns one after another, so it begins with X. */
  readonly buffer: DeviceBuffer;
  /** Applies K and A to these columns. The other operations read the products. */
  multiply(columns: readonly number[]): Promise<void>;
  /** Stores the preconditioned residual of a column of X, for the given Ritz value, as its column of W. */
  preconditionResidual(column: number, value: number): Promise<void>;
  /** Turns a column of noise into a smooth first guess, by applying the preconditioner. */
  smoothNoise(column: number): Promise<void>;
  /** Reads the Gram matrices of these columns, unless they are not finite. */
  gramMatrices(columns: readonly number[]): Promise<GramMatrices | undefined>;
  /** Sets X to the Ritz vectors in these columns, and P to their parts outside the old X. */
  combine(columns: readonly number[], pairs: readonly RitzPair[]): Promise<void>;
}

/** `stiffness` is K, and `other` defines `rowTimesOther`, which applies A. */
export async function createBasis(
  scope: Scope,
  stiffness: LinearOperator,
  other: Snippet,
  width: number,
): Promise<Basis> {
  const { size, rows = rowsOf(1), operator, precondition } = stiffness;
  const length = capacityOf(size);
  const columnBytes = 4 * rows.words * length;
  const maxColumns = 3 * width;
  const maxTiles = tileCountOf(maxColumns);
  const runs = Math.min(MAX_RUNS, Math.ceil(length / 64));

  const basis = scope.buffer('basis of the modes', maxColumns * columnBytes);
  const residual = scope.buffer('residual', columnBytes);
  const preconditioned = scope.buffer('preconditioned residual', columnBytes);
  const grams = scope.buffer('Gram matrices', 4 * TILE_FLOATS * maxTiles);
  const columnsInUse = scope.buffer('columns in use', 4 * (maxColumns + 4));
  const coefficients = scope.buffer('Ritz vectors', 4 * maxColumns * width);
  const chosen = scope.buffer('chosen column', CHOSEN.bytes);
  const rowsToMultiply = scope.list('rows to multiply', maxColumns * length);
  const tileRuns = scope.list('tiles', maxTiles * runs);
  const kernels = kernelsOf(basisShader, {
    label: 'eigensolver',
    uses: [rows, operator, other],
    constants: { WIDTH: width },
    bind: {
      basis,
      operand: basis,
      products: scope.buffer('products of the basis', 2 * maxColumns * columnBytes),
      residual,
      preconditioned,
      partialGrams: scope.buffer('partial Gram matrices', 4 * TILE_FLOATS * maxTiles * runs),
      grams,
      columns: columnsInUse,
      coefficients,
      chosen,
      block: { length, runs },
    },
  });
  const gramLabel = 'eigensolver: Gram matrices';
  const [multiplying, summing, preconditioning, combining] = await Promise.all([
    scope.compile([kernels.multiplyRow(rowsToMultiply, { label: 'eigensolver: products' })]),
    scope.compile([
      kernels.sumTile(tileRuns, { label: gramLabel }),
      kernels.sumRuns(2 * maxTiles, { label: gramLabel, heavy: true }),
    ]),
    scope.compile([
      kernels.findResidual(length),
      ...precondition(residual, preconditioned),
      kernels.storePreconditioned(length),
    ]),
    scope.compile([kernels.combineRow(length, { heavy: true })]),
  ]);
  const selectColumns = (columns: readonly number[]): void =>
    columnsInUse.write(Uint32Array.of(columns.length, ...columns));

  return {
    buffer: basis,
    multiply(columns) {
      selectColumns(columns);
      rowsToMultiply.header.write(listHeader(columns.length * length));
      return multiplying.queue();
    },
    preconditionResidual(column, value) {
      chosen.write(CHOSEN.pack({ column, destination: width + column, value, isNoise: false }));
      return preconditioning.queue();
    },
    smoothNoise(column) {
      chosen.write(CHOSEN.pack({ column, destination: column, value: 0, isNoise: true }));
      return preconditioning.queue();
    },
    async gramMatrices(columns) {
      const tileCount = tileCountOf(columns.length);
      selectColumns(columns);
      tileRuns.header.write(listHeader(tileCount * runs));
      await summing.queue();
      const tiles = await grams.readFloats(TILE_FLOATS * tileCount);
      if (!tiles.every(Number.isFinite)) return undefined;
      return { ofK: matrixOf(tiles, columns.length), ofA: matrixOf(tiles.subarray(TILE_FLOATS / 2), columns.length) };
    },
    combine(columns, pairs) {
      const byColumn = new Float32Array(columns.length * width);
      for (const [vector, pair] of pairs.entries()) {
        for (const place of columns.keys()) byColumn[place * width + vector] = pair.coefficients[place];
      }
      selectColumns(columns);
      coefficients.write(byColumn);
      return combining.queue();
    },
  };
}

/** Counts the tiles that cover the lower triangle of the Gram matrix of so many columns. */
function tileCountOf(columnCount: number): number {
  const tilesPerSide = Math.ceil(columnCount / 4);
  return (tilesPerSide * (tilesPerSide + 1)) / 2;
}

/** Unpacks a symmetric matrix from the tiles of its lower triangle. */
function matrixOf(tiles: Float32Array, size: number): number[][] {
  const entry = (row: number, column: number): number => {
    const tileRow = Math.floor(row / 4);
    const tile = (tileRow * (tileRow + 1)) / 2 + Math.floor(column / 4);
    return tiles[TILE_FLOATS * tile + 4 * (row % 4) + (column % 4)];
  };
  const indices = [...Array(size).keys()];
  return indices.map((i) => indices.map((j) => entry(Math.max(i, j), Math.min(i, j))));
}
