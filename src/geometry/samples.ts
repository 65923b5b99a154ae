import { product } from '../../gpu/core/grid.ts';
import { InputError } from '../messages/errors.ts';
import type { Bounds } from './types.ts';

/** Samples are numbers on a lattice in 2D or 3D. x varies fastest, and y runs upward. */
export interface Samples {
  readonly cells: readonly number[];
  readonly values: Float32Array | Float64Array;
}

/** This allows a picture of 4096 x 4096, or an array of 256 x 256 x 256. */
export const MAX_SAMPLES = 2 ** 24;

export function extentOf(values: Samples['values']): [number, number] {
  let low = Number.POSITIVE_INFINITY;
  let high = Number.NEGATIVE_INFINITY;
  for (let index = 0; index < values.length; index++) {
    low = Math.min(low, values[index]);
    high = Math.max(high, values[index]);
  }
  return [low, high];
}

/** Calls `visit` for each sample that shares a side with one. */
export function forEachNeighbour(cells: readonly number[], index: number, visit: (neighbour: number) => void): void {
  let stride = 1;
  for (let axis = 0; axis < cells.length; axis++) {
    const along = Math.floor(index / stride) % cells[axis];
    if (along > 0) visit(index - stride);
    if (along < cells[axis] - 1) visit(index + stride);
    stride *= cells[axis];
  }
}

/** Scales a picture down to at most `longest` samples a side. Each is the mean of those it covers. */
export function shrunk(samples: Samples, longest: number): Samples {
  const scale = longest / Math.max(...samples.cells);
  if (scale >= 1 || samples.cells.length > 2) return samples;
  const [width, height] = samples.cells;
  const cells = samples.cells.map((count) => Math.max(1, Math.round(count * scale)));
  const values = new Float64Array(product(cells));
  const counts = new Uint32Array(product(cells));
  for (let y = 0; y < height; y++) {
    const row = Math.floor(((y + 0.5) * cells[1]) / height) * cells[0];
    for (let x = 0; x < width; x++) {
      const index = row + Math.floor(((x + 0.5) * cells[0]) / width);
      const weight = 1 / ++counts[index];
      values[index] += weight * (samples.values[y * width + x] - values[index]);
    }
  }
  return { cells, values };
}

export function withAxes(count: number, samples: Samples): Samples {
  if (samples.cells.length === count) return samples;
  throw new InputError(`It has ${samples.cells.length} axes, and the domain has ${count}. Give one that matches.`);
}

/**
 * Interpolates samples at the centres of cells that fill a box. The result is multilinear between them and constant
 * beyond.
 */
export function interpolantOf({ cells, values }: Samples, { min, max }: Bounds): (point: readonly number[]) => number {
  return (point) => {
    const along = (axis: number, first: number): number => {
      if (axis < 0) return values[first];
      const place = Math.min(
        cells[axis] - 1,
        Math.max(0, (cells[axis] * (point[axis] - min[axis])) / (max[axis] - min[axis]) - 0.5),
      );
      const low = along(axis - 1, first * cells[axis] + Math.floor(place));
      const high = along(axis - 1, first * cells[axis] + Math.ceil(place));
      return low + (place % 1) * (high - low);
    };
    return along(cells.length - 1, 0);
  };
}
