import { centreOf, type Grid, product } from '../../../../gpu/core/grid.ts';
import { type MapProjection, type Projection, projectionOf } from './projection.ts';

/**
 * The nodes on which the analysis is made: those of the result, or those of a map of it, with a halo all round. If the
 * filters were cut off at the border, each pass would lose what later passes bring back.
 */
export interface AnalysisGrid {
  readonly cells: number[];
  readonly spacing: readonly number[];
  /** Writes the position of the point that begins at `points[start]`, in spacings from the first node. */
  locate(points: ArrayLike<number>, start: number, position: Float64Array): void;
  /** The number of nodes before the first of the result, along each axis. On a map it is not used. */
  readonly halo: number[];
  /** On a map, this is the position of each node of the result. */
  readonly mapPositions?: Float32Array;
}

/** Gives the number of nodes in the halo, along an axis of a given spacing. */
type HaloWidth = (spacing: number) => number;

export function analysisGridOf(grid: Grid, projection: Projection, haloWidthOf: HaloWidth): AnalysisGrid {
  if (projection === 'none') return paddedGrid(grid, haloWidthOf);
  const max = grid.min.map((low, axis) => low + grid.cells[axis] * grid.spacing[axis]);
  return mapGrid(grid, projectionOf(projection, { min: [...grid.min], max }), haloWidthOf);
}

function paddedGrid({ cells, min, spacing }: Grid, haloWidthOf: HaloWidth): AnalysisGrid {
  const halo = spacing.map(haloWidthOf);
  return {
    cells: cells.map((count, axis) => count + 2 * halo[axis]),
    spacing,
    halo,
    locate(points, start, position) {
      for (let axis = 0; axis < cells.length; axis++) {
        position[axis] = (points[start + axis] - min[axis]) / spacing[axis] - 0.5 + halo[axis];
      }
    },
  };
}

/** Covers the projected nodes of the result with square cells, whose side is its spacing in latitude. */
function mapGrid(grid: Grid, project: MapProjection, haloWidthOf: HaloWidth): AnalysisGrid {
  const nodeCount = product(grid.cells);
  const projected = new Float64Array(2 * nodeCount);
  const low = [Infinity, Infinity];
  const high = [-Infinity, -Infinity];
  for (let node = 0; node < nodeCount; node++) {
    const [longitude, latitude] = centreOf(grid, node);
    for (const [axis, coordinate] of project(longitude, latitude).entries()) {
      projected[2 * node + axis] = coordinate;
      low[axis] = Math.min(low[axis], coordinate);
      high[axis] = Math.max(high[axis], coordinate);
    }
  }
  const side = grid.spacing[1];
  const halo = haloWidthOf(side);
  const inSpacings = (coordinate: number, axis: number): number => (coordinate - low[axis]) / side + halo;
  return {
    cells: [0, 1].map((axis) => Math.ceil((high[axis] - low[axis]) / side) + 1 + 2 * halo),
    spacing: [side, side],
    halo: [0, 0],
    mapPositions: Float32Array.from(projected, (coordinate, index) => inSpacings(coordinate, index % 2)),
    locate(points, start, position) {
      position.set(project(points[start], points[start + 1]).map(inSpacings));
    },
  };
}
