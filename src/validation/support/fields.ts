import { centreOf, type Grid, product } from '../../../gpu/core/grid.ts';

/** Makes a grid of unit cells, with the centre of the first cell at the origin. */
export function unitGrid(cells: readonly number[], periodic = false): Grid {
  return { cells, min: cells.map(() => -0.5), spacing: cells.map(() => 1), periodic };
}

/** Evaluates a function at the centres of the cells. */
export function sample(grid: Grid, at: (point: number[]) => number): Float32Array {
  return Float32Array.from({ length: product(grid.cells) }, (_, index) => at(centreOf(grid, index)));
}

export function distanceBetween(a: readonly number[], b: readonly number[]): number {
  return Math.hypot(...a.map((coordinate, axis) => coordinate - b[axis]));
}

/** Finds the points at which a field crosses zero along the grid's lines, by linear interpolation. */
export function zerosOf(grid: Grid, values: ArrayLike<number>): number[][] {
  const zeros: number[][] = [];
  grid.cells.forEach((count, axis) => {
    const stride = product(grid.cells.slice(0, axis));
    for (let index = 0; index < values.length; index++) {
      const here = values[index];
      const next = values[index + stride];
      if (Math.floor(index / stride) % count === count - 1 || here < 0 === next < 0) continue;
      const point = centreOf(grid, index);
      zeros.push(point.with(axis, point[axis] + (grid.spacing[axis] * here) / (here - next)));
    }
  });
  return zeros;
}
