import gridShader from '../../shaders/lib/grid.wgsl';
import { type SnippetOf, snippetOf } from './bind.ts';
import type { DeviceBuffer } from './buffer.ts';
import type { Pass } from './pass.ts';
import type { Scope } from './scope.ts';

/** A box of cells in one to three dimensions. Values sit at the cells' centres, and x varies fastest. */
export interface Grid {
  readonly cells: readonly number[];
  /** This is the lowest corner of the box. */
  readonly min: readonly number[];
  readonly spacing: readonly number[];
  /** Opposite sides are joined if the grid is periodic. Otherwise they are mirrors. */
  readonly periodic: boolean;
}

/** A box with its sides along the axes. */
export interface Bounds {
  readonly min: number[];
  readonly max: number[];
}

/** One f32 for each cell of a grid. */
export interface Field {
  readonly grid: Grid;
  readonly buffer: DeviceBuffer;
  /** These passes fill the buffer of a derived field. Submit them together with whatever reads it. */
  readonly refresh?: readonly Pass[];
}

/** The lines of an array along one axis: `count` of them, `length` long, with `stride` between neighbours in a line. */
export interface Lines {
  readonly length: number;
  readonly stride: number;
  readonly count: number;
}

export function product(numbers: readonly number[]): number {
  return numbers.reduce((all, number) => all * number, 1);
}

export function createField(scope: Scope, label: string, grid: Grid, values?: Float32Array): Field {
  return { grid, buffer: scope.buffer(label, values ?? 4 * product(grid.cells)) };
}

export async function readField(scope: Scope, { grid, buffer, refresh }: Field): Promise<Float32Array> {
  if (refresh) (await scope.compile(refresh)).submit();
  return buffer.readFloats(product(grid.cells));
}

export function linesAlong(shape: readonly number[], axis: number): Lines {
  return { length: shape[axis], stride: product(shape.slice(0, axis)), count: product(shape) / shape[axis] };
}

export function centreOf({ cells, min, spacing }: Grid, index: number): number[] {
  return cells.map(
    (count, axis) => min[axis] + ((Math.floor(index / product(cells.slice(0, axis))) % count) + 0.5) * spacing[axis],
  );
}

/** Returns the same grid, measured in units of the longest side of a cell. */
export function inCellUnits(grid: Grid): Grid {
  const unit = Math.max(...grid.spacing);
  return { ...grid, min: grid.min.map((low) => low / unit), spacing: grid.spacing.map((side) => side / unit) };
}

/** Returns the two axes of space that are perpendicular to one, in order. */
export function otherAxes(axis: number): number[] {
  return [0, 1, 2].filter((other) => other !== axis);
}

/** Pads a vector to three numbers. */
export function inSpace(numbers: readonly number[], padding: number): number[] {
  return [0, 1, 2].map((axis) => numbers[axis] ?? padding);
}

export type GridSnippet = SnippetOf<typeof gridShader>;

/** Binds the `grid` of shaders/lib/grid.wgsl. */
export function onGrid({ cells, spacing, periodic }: Grid): GridSnippet {
  return snippetOf(gridShader, {
    bind: { grid: { cells: inSpace(cells, 1), spacing: inSpace(spacing, 1) } },
    constants: { DIMENSIONS: cells.length, PERIODIC: periodic },
  });
}
