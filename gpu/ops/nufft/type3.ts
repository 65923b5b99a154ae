import turnShader from '../../../shaders/ops/nufft/turn.wgsl';
import type { DeviceBuffer } from '../../core/buffer.ts';
import type { Pass } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { reduce, valuesOf } from '../basic/reduce.ts';
import { nextSmooth } from '../fft/factors.ts';
import { createFineGrid, fineGridFor, modesToPoints, spread } from './nufft.ts';
import { createPoints, placePoints } from './points.ts';
import { widthFor, windowTransform } from './window.ts';

export interface Type3 {
  readonly axes: number;
  readonly points: ArrayLike<number>;
  readonly frequencies: ArrayLike<number>;
  readonly tolerance: number;
  readonly sign: 1 | -1;
}

/** The middle of some coordinates along an axis, and how far they reach from it. */
function spanOf(coordinates: ArrayLike<number>, axis: number, axes: number): { middle: number; half: number } {
  let low = coordinates[axis] ?? 0;
  let high = coordinates[axis] ?? 0;
  for (let at = axis; at < coordinates.length; at += axes) {
    low = Math.min(low, coordinates[at]);
    high = Math.max(high, coordinates[at]);
  }
  return { middle: (low + high) / 2, half: (high - low) / 2 };
}

/**
 * Type 3: f_k = sum over points of c_j exp(sign i s_k.x_j), after Lee and Greengard (2005). The points are spread on a grid,
 * which is then the modes of a transform of type 2. Both sets are centred in f64, so only their widths cost digits.
 */
export function pointsToFrequencies(
  scope: Scope,
  { axes, points, frequencies, tolerance, sign }: Type3,
  strengths: DeviceBuffer,
  result: DeviceBuffer,
): Pass[] {
  // Two windows add their errors.
  const finer = tolerance / 10;
  const width = widthFor(finer);
  const frames = Array.from({ length: axes }, (_, axis) => {
    const x = spanOf(points, axis, axes);
    const s = spanOf(frequencies, axis, axes);
    const step = Math.min(Math.PI / (2 * s.half), x.half || 1);
    return { x: x.middle, s: s.middle, step, cells: 2 * nextSmooth(x.half / step + width) };
  });
  const cells = frames.map((frame) => frame.cells);
  const grid = createFineGrid(scope, cells, width);
  const fine = fineGridFor(scope, cells, finer);
  const sources = createPoints(scope, points.length / axes, axes);
  const targets = createPoints(scope, frequencies.length / axes, axes);
  const along = (
    coordinates: ArrayLike<number>,
    change: (at: number, frame: (typeof frames)[number]) => number,
  ): Float64Array => Float64Array.from(coordinates, (at, index) => change(at, frames[index % axes]));
  const angles = along(frequencies, (at, { s, step }) => (at - s) * step);
  placePoints(
    sources,
    along(points, (at, { x, step, cells: count }) => Math.PI * (1 + (2 * (at - x)) / step / count)),
    cells,
  );
  placePoints(targets, angles, fine.cells);

  const turning = (
    phases: Float64Array,
    sizes: Float64Array | undefined,
    source: DeviceBuffer,
    destination: DeviceBuffer,
  ): Pass => {
    const factors = new Float32Array((2 * phases.length) / axes);
    for (let point = 0; 2 * point < factors.length; point++) {
      let phase = 0;
      let size = 1;
      for (let at = axes * point; at < axes * (point + 1); at++) {
        phase = phase + phases[at];
        size = size * (sizes?.[at] ?? 1);
      }
      factors.set([Math.cos(phase) / size, (sign * Math.sin(phase)) / size], 2 * point);
    }
    const bind = { factors: scope.buffer('phases', factors), source, destination };
    return { label: 'phases', kernel: 'turnValue', shaders: [turnShader], bind, over: factors.length / 2 };
  };
  const [turned, gathered] = [sources, targets].map(({ count }) => scope.buffer('turned values', 8 * count));
  const extremes = scope.buffer('largest strength', 16);
  return [
    turning(
      along(points, (at, { x, s }) => s * (at - x)),
      undefined,
      strengths,
      turned,
    ),
    ...reduce(scope, {
      label: 'spread',
      terms: valuesOf(turned),
      over: 2 * sources.count,
      operation: 'max',
      result: extremes,
    }),
    ...spread(scope, grid, sources, turned, extremes),
    ...modesToPoints(scope, { modes: cells, fine, points: targets, sign }, grid.nodes, gathered),
    turning(
      along(frequencies, (at, { x }) => at * x),
      angles.map((angle) => windowTransform(width, angle)),
      gathered,
      result,
    ),
  ];
}
