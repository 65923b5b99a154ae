import type { DeviceBuffer } from '../../core/buffer.ts';
import { combine, type List, type Pass, type Snippet } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';

/** Points on a fine grid, laid out as shaders/ops/nufft/points.wgsl says. */
export interface Points<Count = number | List> {
  readonly count: Count;
  readonly positions: DeviceBuffer;
  /** If the points are sorted, the caller's number for each. */
  readonly owners?: DeviceBuffer;
}

export function createPoints(scope: Scope, count: number, axes: number): Required<Points<number>> {
  return { count, positions: scope.buffer('points', 8 * axes * count), owners: scope.buffer('point order', 4 * count) };
}

/**
 * Puts points of period 2 pi on a fine grid, sorted by cell. This is done in f64, since f32 would lose a digit for each
 * tenfold in the number of modes.
 */
export function placePoints(
  points: Required<Points<number>>,
  coordinates: ArrayLike<number>,
  cells: readonly number[],
): void {
  const axes = cells.length;
  const inCells = Float64Array.from(coordinates, (coordinate, index) => {
    const turns = coordinate / (2 * Math.PI);
    return (turns - Math.floor(turns)) * cells[index % axes];
  });
  const keys = Float64Array.from({ length: points.count }, (_, point) =>
    cells.reduceRight((key, count, axis) => key * count + Math.floor(inCells[point * axes + axis]), 0),
  );
  const owners = Uint32Array.from(keys.keys()).sort((a, b) => keys[a] - keys[b]);
  const positions = new Float32Array(2 * inCells.length);
  for (let index = 0; index < inCells.length; index++) {
    const position = inCells[owners[Math.floor(index / axes)] * axes + (index % axes)];
    positions[2 * index] = Math.floor(position);
    positions[2 * index + 1] = position - Math.floor(position);
  }
  points.positions.write(positions);
  points.owners.write(owners);
}

/** A pass that gives each thread a run of points. A list made on the GPU has a thread for each. */
export function overPoints(scope: Scope, points: Points, label: string, kernel: string, snippet: Snippet): Pass {
  const { count, positions, owners } = points;
  const run = typeof count !== 'number' ? 1 : scope.gpu.software ? 16 : 8;
  const bind = { positions, owners: owners ?? positions, pointList: scope.headerOf(count) };
  const own = { shaders: [], bind, constants: { RUN: run, SORTED: owners !== undefined } };
  const over = typeof count === 'number' ? Math.ceil(count / run) : count;
  return { ...combine(snippet, own), label, kernel, over, heavy: true };
}
