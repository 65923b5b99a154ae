import denseShader from '../../../../shaders/ops/solve/multigrid/dense.wgsl';
import type { DeviceBuffer } from '../../../core/buffer.ts';
import { product } from '../../../core/grid.ts';
import { combine, type Pass } from '../../../core/pass.ts';
import type { Scope } from '../../../core/scope.ts';
import type { Rows } from '../rows.ts';
import type { Multigrid } from './multigrid.ts';

/** The diagonal is raised by the first of these shares with which what rounding has left is positive definite. */
const SHIFTS = [1e-9, 1e-7, 1e-6, 1e-5, 1e-3, 0.1];
/** A row whose sum is less than this share of its diagonal is taken to have none. */
export const ROUNDING = 5e-6;

/**
 * Solves a small operator, stored as shaders/ops/solve/multigrid/block-stencil.wgsl has it, directly. The CPU inverts its
 * Cholesky factor L in f64, and the GPU applies L^-T L^-1, which stays positive however it is rounded.
 */
export function denseSolve(scope: Scope, nodes: readonly number[], rows: Rows, entries: DeviceBuffer): Multigrid {
  const { unknowns, words } = rows;
  const count = product(nodes);
  const size = count * unknowns;
  const triangle = scope.buffer('coarsest inverse', 2 * count * (count + 1) * unknowns * words);
  const half = scope.buffer('coarsest halfway', 4 * words * count);
  const host = async (): Promise<void> => {
    const matrix = balanced(matrixOf(new Float32Array(await entries.read()), nodes, rows), size, unknowns);
    const inverse = SHIFTS.reduce<Float64Array | undefined>(
      (found, shift) => found ?? inverseFactor(matrix.slice(), size, shift),
      undefined,
    );
    const packed = new Float32Array(triangle.bytes / 4);
    for (let row = 0; row < size; row++) {
      const node = Math.floor(row / unknowns);
      const first = ((node * (node + 1)) / 2) * unknowns * words + (row % unknowns);
      for (let column = 0; column <= row; column++)
        packed[first + column * words] = inverse?.[row * size + column] ?? 0;
    }
    triangle.write(packed);
  };
  const pass = (kernel: string, source: DeviceBuffer, destination: DeviceBuffer): Pass => ({
    ...combine(rows, { shaders: [denseShader], bind: { triangle, source, destination } }),
    label: 'coarsest grid',
    kernel,
    over: count,
    heavy: true,
  });
  return {
    update: [{ label: 'factor the coarsest grid', host }],
    cycle: (rightSide, result) => [pass('timesTriangle', rightSide, half), pass('timesTranspose', half, result)],
  };
}

/** The lower triangle of the matrix, row by row in a square array. */
function matrixOf(entries: Float32Array, nodes: readonly number[], { unknowns, words }: Rows): Float64Array {
  const count = product(nodes);
  const size = count * unknowns;
  const matrix = new Float64Array(size * size);
  const middle = (3 ** nodes.length - 1) / 2;
  for (let slot = 0; slot <= middle; slot++) {
    const stride = nodes.reduce(
      (sum, _, axis) => sum + ((Math.floor((middle + slot) / 3 ** axis) % 3) - 1) * product(nodes.slice(0, axis)),
      0,
    );
    for (let own = 0; own < size - stride * unknowns; own++) {
      const node = Math.floor(own / unknowns);
      for (let part = 0; part < unknowns; part++) {
        const other = (node + stride) * unknowns + part;
        if (other >= own)
          matrix[other * size + own] += entries[((slot * count + node) * unknowns + part) * words + (own % unknowns)];
      }
    }
  }
  return matrix;
}

/** What shaders/ops/solve/multigrid/block-balance.wgsl does, again in f64. A slender beam's whole stiffness is below f32's ulp. */
function balanced(lower: Float64Array, size: number, unknowns: number): Float64Array {
  const sums = new Float64Array(size * unknowns);
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      sums[row * unknowns + (column % unknowns)] += lower[row * size + column];
      if (column < row) sums[column * unknowns + (row % unknowns)] += lower[row * size + column];
    }
  }
  for (let row = 0; row < size; row++) {
    for (let column = row - (row % unknowns); column <= row; column++) {
      const excess = (sums[row * unknowns + (column % unknowns)] + sums[column * unknowns + (row % unknowns)]) / 2;
      if (Math.abs(excess) < ROUNDING * lower[row * size + row]) lower[row * size + column] -= excess;
    }
  }
  return lower;
}

/** L^-1 for A = L L^T. Unknowns with no diagonal are left out. Leading zeros of a row are skipped. */
function inverseFactor(lower: Float64Array, size: number, shift: number): Float64Array | undefined {
  const inverse = new Float64Array(size * size);
  const reciprocals = new Float64Array(size);
  for (let row = 0; row < size; row++) {
    const here = row * size;
    const diagonal = lower[row * size + row];
    if (!(diagonal > 1e-20)) continue;
    let first = 0;
    while (first < row && lower[here + first] === 0) first++;
    let pivot = diagonal * (1 + shift);
    for (let column = first; column < row; column++) {
      let entry = lower[here + column];
      for (let k = first; k < column; k++) entry -= lower[here + k] * lower[column * size + k];
      lower[here + column] = entry * reciprocals[column];
      pivot -= lower[here + column] ** 2;
    }
    if (!(pivot > (shift / 2) * diagonal)) return undefined;
    reciprocals[row] = 1 / Math.sqrt(pivot);
    inverse[here + row] = reciprocals[row];
    for (let k = first; k < row; k++) {
      const factor = lower[here + k] * reciprocals[row];
      for (let column = 0; column <= k && factor !== 0; column++)
        inverse[here + column] -= factor * inverse[k * size + column];
    }
  }
  return inverse;
}
