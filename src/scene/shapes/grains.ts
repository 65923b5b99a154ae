import { centreOf, type Grid, inSpace, product } from '../../../gpu/core/grid.ts';
import { NO_LABEL, SLOTS, slotOf } from '../../../gpu/ops/diffusion/mixture.ts';
import { forEachNeighbour, type Samples, withAxes } from '../../geometry/samples.ts';
import type { Bounds } from '../../geometry/types.ts';
import { isNpy, readNpy } from '../../io/array/npy.ts';
import { readRaster } from '../../io/image/decode.ts';
import { brightnessOf, coloursOf, type Raster } from '../../io/image/raster.ts';
import { InputError } from '../../messages/errors.ts';
import { MAX_GRAINS, type Shape } from '../scene.ts';
import { readData } from './embedded.ts';

type GrainsShape = Extract<Shape, { type: 'grains' }>;

/** A patch of fewer pixels than this is a speck, or the blurred edge of a grain. */
const MIN_GRAIN_PIXELS = 12;
const MIN_JPEG_GRAIN_PIXELS = 64;
/** Colours in a JPEG count as one if no channel differs by more than this, out of 255. */
const JPEG_NOISE = 14;
const UNCLAIMED = -1;

/** Returns the phase of each sample of a shape's picture or array. */
export function phasesOfGrains(shape: GrainsShape): Promise<Samples> {
  return readData(shape, async (bytes) =>
    withAxes(shape.min.length, isNpy(bytes) ? asPhases(readNpy(bytes)) : findGrains(await readRaster(bytes), shape)),
  );
}

export function asPhases(samples: Samples): Samples {
  const wrong = samples.values.find((value) => !Number.isInteger(value) || value < 0 || value > MAX_GRAINS);
  if (wrong === undefined) return samples;
  throw new InputError(`Its numbers are phases, but one is ${wrong}. Use whole numbers from 0 to ${MAX_GRAINS}.`);
}

/**
 * Numbers the grains of a picture from 1. Each patch of one colour is a grain or, with a `threshold`, each patch
 * between the dark walls of a micrograph. Walls and specks go to the nearest grain, and what is transparent is 0.
 */
export function findGrains(
  raster: Raster,
  { threshold, invert = false }: Pick<GrainsShape, 'threshold' | 'invert'>,
): Samples {
  if (threshold !== undefined) return grainsBetweenWalls(brightnessOf(raster), threshold, invert);
  const { cells, values } = coloursOf(raster);
  const isAlike = raster.lossy ? alikeInJpeg({ cells, values }) : (a: number, b: number) => values[a] === values[b];
  return floodGrains(
    cells,
    Float32Array.from(values, (colour) => (colour < 0 ? 0 : UNCLAIMED)),
    isAlike,
    raster.lossy ? MIN_JPEG_GRAIN_PIXELS : MIN_GRAIN_PIXELS,
  );
}

export function grainsBetweenWalls({ cells, values }: Samples, threshold: number, invert: boolean): Samples {
  const isGrain = (pixel: number): boolean => values[pixel] < threshold === invert;
  return floodGrains(cells, new Float32Array(values.length).fill(UNCLAIMED), (a, b) => isGrain(a) && isGrain(b));
}

/** Compression leaves ripples beside each edge, so only pixels that are well clear of one count. */
function alikeInJpeg({ cells: [width], values }: Samples): (a: number, b: number) => boolean {
  const channelAt = (unit: number): Uint8Array => Uint8Array.from(values, (colour) => (colour / unit / 256) % 256);
  const red = channelAt(2 ** 32);
  const green = channelAt(2 ** 16);
  const blue = channelAt(1);
  const isNear = (a: number, b: number): boolean =>
    !(
      Math.abs(red[a] - red[b]) > JPEG_NOISE ||
      Math.abs(green[a] - green[b]) > JPEG_NOISE ||
      Math.abs(blue[a] - blue[b]) > JPEG_NOISE
    );
  const isFlat = red.map((_, pixel) =>
    Number([-3, 3, -3 * width, 3 * width].every((offset) => isNear(pixel, pixel + offset))),
  );
  return (a, b) => isFlat[a] + isFlat[b] === 2 && isNear(a, b);
}

/**
 * Labels the connected components of the relation `joins` by breadth-first search. Components that are too small or too
 * thin are then taken over by the nearest grain.
 */
function floodGrains(
  cells: readonly number[],
  phases: Float32Array,
  joins: (a: number, b: number) => boolean,
  minPixels = MIN_GRAIN_PIXELS,
): Samples {
  const seen = Uint8Array.from(phases, (phase) => Number(phase !== UNCLAIMED));
  const queue = new Uint32Array(phases.length);
  const smallest = Math.min(minPixels, phases.length / 1000);
  let count = 0;
  let claimed = 0;
  for (let first = 0; first < phases.length; first++) {
    if (seen[first]) continue;
    seen[first] = 1;
    queue[claimed] = first;
    let end = claimed + 1;
    let hasCore = false;
    for (let at = claimed; at < end; at++) {
      let alike = 0;
      forEachNeighbour(cells, queue[at], (neighbour) => {
        if (!joins(queue[at], neighbour)) return;
        alike++;
        if (!seen[neighbour]) queue[end++] = neighbour;
        seen[neighbour] = 1;
      });
      hasCore ||= alike === 4;
    }
    if (!hasCore || end - claimed < smallest) continue;
    count++;
    while (claimed < end) phases[queue[claimed++]] = count;
  }
  if (count === 0 || count > MAX_GRAINS) {
    throw new InputError(
      `It has ${count} grains, and must have from 1 to ${MAX_GRAINS}. Give each grain one flat colour, or a micrograph another threshold.`,
    );
  }
  for (let at = 0; at < claimed; at++) {
    forEachNeighbour(cells, queue[at], (neighbour) => {
      if (phases[neighbour] !== UNCLAIMED) return;
      phases[neighbour] = phases[queue[at]];
      queue[claimed++] = neighbour;
    });
  }
  return { cells, values: phases.map((phase) => Math.max(0, phase)) };
}

/**
 * Resamples phases that fill a box to the slots of mixtures. Each cell sees them through a tent of two cells' width,
 * which is the filter that drawn shapes are seen through. Outside the box is phase 0.
 */
export function grainSlots(grid: Grid, { cells, values }: Samples, { min, max }: Bounds): Uint32Array {
  // No tap lies on the side of a cell, where samples often meet.
  const length = grid.cells.length === 2 ? 8 : 4;
  const taps = Array.from({ length }, (_, tap) => (2 * tap + 1) / length - 1);
  const first = centreOf(grid, 0);
  /** Each axis lists, for each cell along it, the offsets of the samples under the cell's taps, with their weights. */
  const [across, along, deep] = inSpace(grid.cells, 1).map((count, axis) =>
    Array.from({ length: count }, (_, cell) => {
      if (axis >= cells.length) return [[0, 1]];
      const weights = new Map<number, number>();
      for (const tap of taps) {
        const inGrid = grid.periodic
          ? ((cell + tap + 0.5 + count) % count) - 0.5
          : Math.min(count - 1, Math.max(0, cell + tap));
        const fraction = (first[axis] + inGrid * grid.spacing[axis] - min[axis]) / (max[axis] - min[axis]);
        const offset =
          fraction >= 0 && fraction < 1
            ? Math.floor(fraction * cells[axis]) * product(cells.slice(0, axis))
            : Number.NaN;
        weights.set(offset, (weights.get(offset) ?? 0) + (2 * (1 - Math.abs(tap))) / taps.length);
      }
      return [...weights];
    }),
  );
  const slots = new Uint32Array(SLOTS * product(grid.cells)).fill(slotOf(NO_LABEL, 0));
  const fractions = new Map<number, number>();
  let cell = 0;
  for (const zs of deep) {
    for (const ys of along) {
      const rows = zs.flatMap(([z, depth]) => ys.map(([y, weight]) => [z + y, depth * weight]));
      for (const xs of across) {
        fractions.clear();
        for (const [row, rowWeight] of rows) {
          for (const [x, weight] of xs) {
            const phase = values[row + x] ?? 0;
            fractions.set(phase, (fractions.get(phase) ?? 0) + rowWeight * weight);
          }
        }
        const heaviest = [...fractions].sort((a, b) => b[1] - a[1]).slice(0, SLOTS);
        slots.set(
          heaviest.map(([phase, fraction]) => slotOf(phase, Math.min(1, fraction))),
          SLOTS * cell++,
        );
      }
    }
  }
  return slots;
}
