import pointsShader from '../../../shaders/ops/nufft/points.wgsl';
import { type SnippetOf, snippetOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import type { List, Snippet } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { windowOn } from './window.ts';

/** Points on a fine grid, laid out as shaders/ops/nufft/points.wgsl says. */
export interface Points<Count = number | List> {
  readonly count: Count;
  readonly positions: DeviceBuffer;
  /** If the points have been sorted, this holds the index that each had in the caller's order. */
  readonly originalIndices?: DeviceBuffer;
}

/** The points in runs, one for each thread, with their windows on a fine grid. */
export interface Runs {
  readonly count: number | List;
  readonly snippet: SnippetOf<typeof pointsShader> & Snippet<'WIDTH_Z'>;
}

/** A thread takes so many consecutive points. The fixed-point sums of spread.wgsl leave room for at most 16. */
const RUN_LENGTH = { software: 16, hardware: 8 };

export function createPoints(scope: Scope, count: number, dimensions: number): Required<Points<number>> {
  return {
    count,
    positions: scope.buffer('points', 8 * dimensions * count),
    originalIndices: scope.buffer('point order', 4 * count),
  };
}

/**
 * Puts points of period 2π on a fine grid, sorted by cell. This is done in f64, since f32 would lose a digit for each
 * tenfold in the number of modes.
 */
export function placePoints(
  points: Required<Points<number>>,
  coordinates: ArrayLike<number>,
  cells: readonly number[],
): void {
  const dimensions = cells.length;
  const inCells = Float64Array.from(coordinates, (coordinate, index) => {
    const turns = coordinate / (2 * Math.PI);
    return (turns - Math.floor(turns)) * cells[index % dimensions];
  });
  const cellOfPoint = Float64Array.from({ length: points.count }, (_, point) =>
    cells.reduceRight((cell, count, axis) => cell * count + Math.floor(inCells[point * dimensions + axis]), 0),
  );
  const order = Uint32Array.from(cellOfPoint.keys()).sort((a, b) => cellOfPoint[a] - cellOfPoint[b]);
  const positions = new Float32Array(2 * inCells.length);
  for (let index = 0; index < inCells.length; index++) {
    const position = inCells[order[Math.floor(index / dimensions)] * dimensions + (index % dimensions)];
    positions[2 * index] = Math.floor(position);
    positions[2 * index + 1] = position - Math.floor(position);
  }
  points.positions.write(positions);
  points.originalIndices.write(order);
}

/** Divides the points into runs. In a list that is made on the GPU, each point is a run of its own. */
export function runsOf(
  scope: Scope,
  { count, positions, originalIndices }: Points,
  { cells, width }: { cells: readonly number[]; width: number },
): Runs {
  const isCounted = typeof count === 'number';
  const runLength = isCounted ? RUN_LENGTH[scope.gpu.software ? 'software' : 'hardware'] : 1;
  const snippet = snippetOf(pointsShader, {
    uses: [windowOn(cells, width)],
    constants: {
      RUN_LENGTH: runLength,
      IS_SORTED: originalIndices !== undefined,
      WIDTH_Y: cells.length > 1 ? width : 1,
      WIDTH_Z: cells.length > 2 ? width : 1,
    },
    bind: { positions, originalIndices: originalIndices ?? positions, pointList: scope.headerOf(count) },
  });
  return { count: isCounted ? Math.ceil(count / runLength) : count, snippet };
}
