import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { product } from '../../../../gpu/core/grid.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { extentOf } from '../../../geometry/samples.ts';
import { InputError } from '../../../messages/errors.ts';
import { type Coefficient, evaluatorOf } from '../../../scene/coefficient.ts';
import { pointAt, type Scatter } from '../scatter.ts';
import type { AnalysisGrid } from './analysis-grid.ts';

/** The places x_k, the values f_k and the weights c_k. */
export type Samples = Scatter<'value' | 'weight'>;

/** The field before any sample is used. It is the background if there is one, and otherwise a constant offset. */
export interface FirstGuess {
  readonly background?: Coefficient;
  readonly offset: number;
  /** The smallest and the largest value of any sample. */
  readonly valueRange: readonly number[];
}

/** The samples on the GPU, sorted by the cells of the analysis grid. */
export interface BinnedSamples {
  readonly buffer: DeviceBuffer;
  readonly count: number;
  /** This holds the first slot of each cell that has any samples, and then `count`. */
  readonly cellStarts: DeviceBuffer;
  readonly occupiedCellCount: number;
  /** For each slot, this is the number of the sample in it. */
  readonly order: Uint32Array;
}

/** The size and the offsets, in words, of a `Sample` of shaders/models/fields/barnes/sample.wgsl. */
const SAMPLE = { words: 8, fraction: 0, node: 3, value: 4, weight: 5 };
const DROPPED = -1;

export function checkWeights(samples: Samples): void {
  if (samples.weight.some((weight) => !(weight >= 0))) {
    throw new InputError('weights: one is negative. Give each sample a weight of 0 or more.');
  }
}

export function firstGuessOf(samples: Samples, background?: Coefficient): FirstGuess {
  const [low, high] = samples.value.length > 0 ? extentOf(samples.value) : [0, 0];
  return { background, offset: background === undefined ? (low + high) / 2 : 0, valueRange: [low, high] };
}

export function subtractFirstGuess(samples: Samples, { background, offset }: FirstGuess): Samples {
  if (background === undefined) return { ...samples, value: samples.value.map((value) => value - offset) };
  const backgroundAt = evaluatorOf(background);
  const dimensions = samples.points.length / samples.value.length;
  const value = samples.value.map(
    (own, sample) => own - backgroundAt([...pointAt(samples.points, dimensions, sample)]),
  );
  return { ...samples, value };
}

/**
 * Sorts the samples into the cells by a counting sort, and uploads them. A sample of no weight is dropped. So is one
 * beyond the grid, unless `keepsAll` is set, which puts it in the nearest cell.
 */
export function binSamples(
  scope: Scope,
  { cells, locate }: AnalysisGrid,
  { points, value, weight }: Samples,
  { keepsAll }: { keepsAll: boolean },
): BinnedSamples {
  const dimensions = cells.length;
  // A table may have millions of rows, so `cellOf` allocates nothing and leaves the place within the cell here.
  const fraction = new Float64Array(3);
  const cellOf = (sample: number): number => {
    locate(points, sample * dimensions, fraction);
    let lowestNode = 0;
    for (let axis = dimensions - 1; axis >= 0; axis--) {
      if (!keepsAll && !(fraction[axis] >= 0 && fraction[axis] < cells[axis] - 1)) return DROPPED;
      const clamped = Math.min(cells[axis] - 1 - 1e-6, Math.max(0, fraction[axis]));
      lowestNode = lowestNode * cells[axis] + Math.floor(clamped);
      fraction[axis] = clamped - Math.floor(clamped);
    }
    return weight[sample] > 0 ? lowestNode : DROPPED;
  };
  const { nextSlots, cellStarts, count } = allotSlots(product(cells), value.length, cellOf);

  const floats = new Float32Array(SAMPLE.words * Math.max(1, count));
  const words = new Uint32Array(floats.buffer);
  const order = new Uint32Array(count);
  for (let sample = 0; sample < value.length; sample++) {
    const cell = cellOf(sample);
    if (cell === DROPPED) continue;
    const slot = nextSlots[cell]++;
    const start = SAMPLE.words * slot;
    order[slot] = sample;
    floats.set(fraction, start + SAMPLE.fraction);
    words[start + SAMPLE.node] = cell;
    floats[start + SAMPLE.value] = value[sample];
    floats[start + SAMPLE.weight] = weight[sample];
  }
  return {
    buffer: scope.buffer('samples', floats),
    count,
    cellStarts: scope.buffer('starts of the cells', Uint32Array.from([...cellStarts, count])),
    occupiedCellCount: cellStarts.length,
    order,
  };
}

/** Counts the samples in each cell, and gives each cell a run of that many slots. */
function allotSlots(
  cellCount: number,
  sampleCount: number,
  cellOf: (sample: number) => number,
): { nextSlots: Uint32Array; cellStarts: number[]; count: number } {
  const nextSlots = new Uint32Array(cellCount);
  for (let sample = 0; sample < sampleCount; sample++) {
    const cell = cellOf(sample);
    if (cell !== DROPPED) nextSlots[cell]++;
  }
  const cellStarts: number[] = [];
  let count = 0;
  for (let cell = 0; cell < cellCount; cell++) {
    const countInCell = nextSlots[cell];
    if (countInCell > 0) cellStarts.push(count);
    nextSlots[cell] = count;
    count += countInCell;
  }
  return { nextSlots, cellStarts, count };
}
