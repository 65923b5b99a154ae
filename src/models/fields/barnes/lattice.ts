import { centreOf, type Grid, product } from '../../../../gpu/core/grid.ts';
import { type Projection, projectionOf } from './projection.ts';

/** The words of a `Sample` of shaders/models/fields/barnes/analyse.wgsl. */
const SAMPLE_WORDS = 8;

/** The nodes on which the analysis is made, and where things are among them. */
export interface Lattice {
  readonly cells: number[];
  readonly spacing: readonly number[];
  /** Of a point in the domain, in nodes from the first. */
  place(points: ArrayLike<number>, start: number, into: Float64Array): void;
  /** The nodes before the first of the result, or on a map the place of each of those. */
  readonly halo: number[];
  readonly mapPlaces?: Float32Array;
}

/** The result's own nodes or those of a map of them, with a halo. Cut off at the border, a filter would lose what later passes bring back. */
export function latticeOf(grid: Grid, projection: Projection, haloOf: (spacing: number) => number): Lattice {
  const { cells, min, spacing } = grid;
  if (projection === 'none') {
    const halo = spacing.map(haloOf);
    const place: Lattice['place'] = (points, start, into) => {
      for (let axis = 0; axis < cells.length; axis++)
        into[axis] = (points[start + axis] - min[axis]) / spacing[axis] - 0.5 + halo[axis];
    };
    return { cells: cells.map((count, axis) => count + 2 * halo[axis]), spacing, halo, place };
  }
  const project = projectionOf(projection, {
    min: [...min],
    max: min.map((low, axis) => low + cells[axis] * spacing[axis]),
  });
  const mapped = new Float64Array(2 * product(cells));
  const [low, high] = [1e30, -1e30].map((far) => [far, far]);
  for (let node = 0; node < product(cells); node++) {
    const [longitude, latitude] = centreOf(grid, node);
    for (const [axis, at] of project(longitude, latitude).entries()) {
      mapped[2 * node + axis] = at;
      low[axis] = Math.min(low[axis], at);
      high[axis] = Math.max(high[axis], at);
    }
  }
  const step = spacing[1];
  const halo = haloOf(spacing[1]);
  return {
    cells: low.map((least, axis) => Math.ceil((high[axis] - least) / step) + 1 + 2 * halo),
    spacing: [step, step],
    halo: [0, 0],
    mapPlaces: Float32Array.from(mapped, (at, index) => (at - low[index % 2]) / step + halo),
    place(points, start, into) {
      for (const [axis, at] of project(points[start], points[start + 1]).entries())
        into[axis] = (at - low[axis]) / step + halo;
    },
  };
}

/**
 * The samples as the GPU has them, cell by cell, and where each cell's start. Those beyond the lattice are dropped, unless it
 * `keepsAll`, when they read the nearest cell. `order` has the number of each.
 */
export function sortSamples(
  { cells, place }: Lattice,
  points: ArrayLike<number>,
  values: ArrayLike<number>,
  weights: ArrayLike<number>,
  keepsAll: boolean,
): { samples: Float32Array; starts: Uint32Array; order: Uint32Array } {
  const axes = cells.length;
  const at = new Float64Array(3);
  const nodeOf = (sample: number): number => {
    place(points, sample * axes, at);
    let node = 0;
    for (let axis = axes - 1; axis >= 0; axis--) {
      if (!keepsAll && !(at[axis] >= 0 && at[axis] < cells[axis] - 1)) return -1;
      const inside = Math.min(cells[axis] - 1 - 1e-6, Math.max(0, at[axis]));
      node = node * cells[axis] + Math.floor(inside);
      at[axis] = inside - Math.floor(inside);
    }
    return weights[sample] > 0 ? node : -1;
  };
  const slots = new Uint32Array(product(cells) + 1);
  for (let sample = 0; sample < values.length; sample++) slots[nodeOf(sample) + 1]++;
  const starts: number[] = [];
  let count = 0;
  for (let node = 1; node < slots.length; node++) {
    const own = slots[node];
    if (own > 0) starts.push(count);
    slots[node] = count;
    count += own;
  }
  const samples = new Float32Array(SAMPLE_WORDS * Math.max(1, count));
  const order = new Uint32Array(count);
  const words = new Uint32Array(samples.buffer);
  for (let sample = 0; sample < values.length; sample++) {
    const node = nodeOf(sample);
    if (node < 0) continue;
    const slot = slots[node + 1]++;
    order[slot] = sample;
    samples.set(at, SAMPLE_WORDS * slot);
    words[SAMPLE_WORDS * slot + 3] = node;
    samples[SAMPLE_WORDS * slot + 4] = values[sample];
    samples[SAMPLE_WORDS * slot + 5] = weights[sample];
  }
  return { samples, order, starts: Uint32Array.from([...starts, count]) };
}
