import { type Grid, product } from '../../../../gpu/core/grid.ts';
import type { State } from '../../core/state/state.ts';
import { floats, listOf, number, storedAs, words } from '../../core/state/stored.ts';
import { register } from '../../core/state/variables.ts';
import type { MatrixParams } from './params.ts';
import { cellAt, type Support } from './support.ts';

/** A field of matrices on the CPU, laid out as in `MatrixField`. */
export interface Matrices {
  readonly entries: Float32Array;
  readonly fractions: Float32Array;
}

/** The entries are missing if they are to be laid out afresh from the parameters. */
export type RestoredMatrices = Pick<Matrices, 'fractions'> & Partial<Matrices>;

/** Entries and fractions are at most 1, but for rounding. */
const BOUND = 1.001;

/**
 * Declares the field as state, and returns what was stored, moved on to the present support. The grid and the band are
 * stored with it, since on a surface both change with the time step.
 */
export function carryMatrices(
  state: State,
  support: Support,
  params: MatrixParams,
  readers: Record<keyof Matrices, () => Promise<Float32Array>>,
): RestoredMatrices | undefined {
  const { grid } = support;
  const present = {
    cells: Uint32Array.from(grid.cells),
    corner: [...grid.min],
    bandHash: hashOf(support.cells),
    startHash: hashOfStart(params),
  };
  const schema = {
    cells: words({ length: grid.cells.length }),
    corner: listOf(grid.cells.length, number()),
    bandHash: storedAs('band', number()),
    startHash: storedAs('laying', number()),
  };
  const stored = state.carry(schema, { read: () => present }) ?? present;
  const storedGrid = { ...grid, cells: [...stored.cells], min: stored.corner };
  const cellCount = product(storedGrid.cells);
  const fractions = register(state, 'shares', floats(cellCount, { bound: BOUND }), { read: readers.fractions });
  const entries = register(state, 'entries', floats(params.size ** 2 * cellCount, { bound: BOUND }), {
    read: readers.entries,
    restoreIf: stored.startHash === present.startHash,
  });
  if (!fractions) return undefined;

  const isSameSupport =
    stored.bandHash === present.bandHash &&
    grid.cells.every((count, axis) => count === stored.cells[axis] && grid.min[axis] === stored.corner[axis]);
  const onSupport = (values: Float32Array): Float32Array =>
    isSameSupport ? values.slice() : resampled(values, storedGrid, support);
  return { fractions: onSupport(fractions), entries: entries && onSupport(entries) };
}

/** Gives each node the values of the old cell in which its point lies. `values` holds one or more whole fields. */
function resampled(values: Float32Array, from: Grid, to: Support): Float32Array {
  const oldCount = product(from.cells);
  const newCount = product(to.grid.cells);
  const fieldCount = values.length / oldCount;
  const moved = new Float32Array(fieldCount * newCount);
  for (const [node, cell] of to.cells.entries()) {
    const oldCell = cellAt(from, to.pointOf(node));
    for (let field = 0; field < fieldCount; field++) {
      moved[field * newCount + cell] = values[field * oldCount + oldCell];
    }
  }
  return moved;
}

/** This changes whenever one of the parameters that give the starting field does. */
function hashOfStart({ size, angle, outerAngle, tilt, noise, seed }: MatrixParams): number {
  return hashOf(new TextEncoder().encode(JSON.stringify([size, angle, outerAngle, tilt, noise, seed])));
}

function hashOf(numbers: Iterable<number>): number {
  let hash = 0;
  for (const value of numbers) hash = (Math.imul(hash, 31) + value) | 0;
  return hash;
}
