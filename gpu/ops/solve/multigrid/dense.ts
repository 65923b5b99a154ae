/**
 * Solves the coarsest grid of block multigrid directly. The CPU finds the Cholesky factor L of A = L Lᵀ and inverts it,
 * in f64. The GPU applies L⁻ᵀ L⁻¹, which stays positive however it is rounded.
 */
import denseShader from '../../../../shaders/ops/solve/multigrid/dense.wgsl';
import { kernelsOf } from '../../../core/bind.ts';
import type { DeviceBuffer } from '../../../core/buffer.ts';
import { product } from '../../../core/grid.ts';
import type { Scope } from '../../../core/scope.ts';
import type { Rows } from '../rows.ts';
import type { Multigrid } from './v-cycle.ts';

/** Rounding may leave A indefinite. Its diagonal is raised by the first of these fractions with which it factors. */
const DIAGONAL_SHIFTS = [1e-9, 1e-7, 1e-6, 1e-5, 1e-3, 0.1];
/** A row sum that is less than this fraction of the row's diagonal is taken to be rounding error. */
export const NEGLIGIBLE_ROW_SUM = 5e-6;

/** `entries` is laid out as in shaders/ops/solve/multigrid/block-stencil.wgsl. */
export function denseSolve(scope: Scope, nodes: readonly number[], rows: Rows, entries: DeviceBuffer): Multigrid {
  const nodeCount = product(nodes);
  const size = nodeCount * rows.unknowns;
  const blockBytes = 4 * rows.unknowns * rows.words;
  const triangle = scope.buffer('coarsest inverse', blockBytes * triangularNumber(nodeCount));
  const halfway = scope.buffer('coarsest halfway', 4 * rows.words * nodeCount);
  const factorise = async (): Promise<void> => {
    const lower = assembleLowerTriangle(new Float32Array(await entries.read()), nodes, rows);
    restoreZeroRowSums(lower, size, rows.unknowns);
    triangle.write(packBlocks(shiftedInverseFactor(lower, size), nodeCount, rows));
  };
  const kernels = kernelsOf(denseShader, { label: 'coarsest grid', uses: [rows], bind: { triangle }, heavy: true });
  return {
    update: [{ label: 'factor the coarsest grid', host: factorise }],
    cycle: (rightSide, result) => [
      kernels.timesTriangle(nodeCount, { bind: { source: rightSide, destination: halfway } }),
      kernels.timesTranspose(nodeCount, { bind: { source: halfway, destination: result } }),
    ],
  };
}

function triangularNumber(count: number): number {
  return (count * (count + 1)) / 2;
}

/** Returns the lower triangle of A, row by row in a square array. */
function assembleLowerTriangle(entries: Float32Array, nodes: readonly number[], rows: Rows): Float64Array {
  const { unknowns, words } = rows;
  const nodeCount = product(nodes);
  const size = nodeCount * unknowns;
  const lower = new Float64Array(size * size);
  const middle = (3 ** nodes.length - 1) / 2;
  for (let slot = 0; slot <= middle; slot++) {
    const stride = strideOfEntry(middle + slot, nodes);
    for (let column = 0; column < size - stride * unknowns; column++) {
      const node = Math.floor(column / unknowns);
      for (let component = 0; component < unknowns; component++) {
        const row = (node + stride) * unknowns + component;
        const stored = ((slot * nodeCount + node) * unknowns + component) * words + (column % unknowns);
        if (row >= column) lower[row * size + column] += entries[stored];
      }
    }
  }
  return lower;
}

/** Returns the difference between the indices of the two nodes that a stencil's entry couples. */
function strideOfEntry(entry: number, nodes: readonly number[]): number {
  let stride = 0;
  for (const axis of nodes.keys()) {
    const offset = (Math.floor(entry / 3 ** axis) % 3) - 1;
    stride += offset * product(nodes.slice(0, axis));
  }
  return stride;
}

/**
 * Repeats shaders/ops/solve/multigrid/block-balance.wgsl in f64, since the whole stiffness of a slender beam is below
 * the rounding error of f32.
 */
function restoreZeroRowSums(lower: Float64Array, size: number, unknowns: number): void {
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
      if (Math.abs(excess) < NEGLIGIBLE_ROW_SUM * lower[row * size + row]) lower[row * size + column] -= excess;
    }
  }
}

/** Returns L⁻¹ for the smallest shift that works. If none does, it returns zero, and the coarsest grid adds nothing. */
function shiftedInverseFactor(lower: Float64Array, size: number): Float64Array {
  for (const shift of DIAGONAL_SHIFTS) {
    const inverse = inverseFactor(lower.slice(), size, shift);
    if (inverse) return inverse;
  }
  return new Float64Array(size * size);
}

/**
 * Overwrites `lower` with L and returns L⁻¹, unless a pivot is not positive. Unknowns with no diagonal are left out, and
 * the leading zeros of each row are skipped.
 */
function inverseFactor(lower: Float64Array, size: number, shift: number): Float64Array | undefined {
  const inverse = new Float64Array(size * size);
  const reciprocals = new Float64Array(size);
  for (let row = 0; row < size; row++) {
    const start = row * size;
    const diagonal = lower[start + row];
    if (!(diagonal > 1e-20)) continue;
    let first = 0;
    while (first < row && lower[start + first] === 0) first++;

    let pivot = diagonal * (1 + shift);
    for (let column = first; column < row; column++) {
      let entry = lower[start + column];
      for (let k = first; k < column; k++) entry -= lower[start + k] * lower[column * size + k];
      lower[start + column] = entry * reciprocals[column];
      pivot -= lower[start + column] ** 2;
    }
    if (!(pivot > (shift / 2) * diagonal)) return undefined;

    reciprocals[row] = 1 / Math.sqrt(pivot);
    inverse[start + row] = reciprocals[row];
    for (let k = first; k < row; k++) {
      const factor = lower[start + k] * reciprocals[row];
      if (factor === 0) continue;
      for (let column = 0; column <= k; column++) inverse[start + column] -= factor * inverse[k * size + column];
    }
  }
  return inverse;
}

/** Lays out a lower triangular matrix as rows of blocks, each of which is stored column by column. */
function packBlocks(lower: Float64Array, nodeCount: number, { unknowns, words }: Rows): Float32Array {
  const size = nodeCount * unknowns;
  const packed = new Float32Array(triangularNumber(nodeCount) * unknowns * words);
  for (let row = 0; row < size; row++) {
    const first = triangularNumber(Math.floor(row / unknowns)) * unknowns * words + (row % unknowns);
    for (let column = 0; column <= row; column++) packed[first + column * words] = lower[row * size + column];
  }
  return packed;
}
