import deconvolveShader from '../../../shaders/ops/nufft/deconvolve.wgsl';
import gatherShader from '../../../shaders/ops/nufft/gather.wgsl';
import spreadShader from '../../../shaders/ops/nufft/spread.wgsl';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { inSpace, product } from '../../core/grid.ts';
import { combine, type Pass } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { chain, type Stage } from '../basic/chain.ts';
import { reduce, valuesOf } from '../basic/reduce.ts';
import { nextSmooth } from '../fft/factors.ts';
import { fourier } from '../fft/fft.ts';
import { overPoints, type Points } from './points.ts';
import { widthFor, windowOn, windowTransform } from './window.ts';

/** The periodic grid that points are spread on. */
export interface FineGrid {
  readonly cells: readonly number[];
  /** Of the window, in cells. */
  readonly width: number;
  /** A complex number for each node. */
  readonly nodes: DeviceBuffer;
}

export interface Nufft {
  readonly modes: readonly number[];
  readonly fine: FineGrid;
  readonly points: Required<Points<number>>;
  /** The sign of the exponent. */
  readonly sign: 1 | -1;
}

export function createFineGrid(scope: Scope, cells: readonly number[], width: number): FineGrid {
  return { cells, width, nodes: scope.buffer('fine grid', 8 * product(cells)) };
}

/** The grid and the window that meet a tolerance. */
export function fineGridFor(scope: Scope, modes: readonly number[], tolerance: number): FineGrid {
  const width = widthFor(tolerance);
  const cells = modes.map((count) => nextSmooth(2 * Math.max(count, width)));
  return createFineGrid(scope, cells, width);
}

/** Type 1: f_k = sum over points of c_j exp(sign i k.x_j). */
export function pointsToModes(scope: Scope, nufft: Nufft, strengths: DeviceBuffer, result: DeviceBuffer): Pass[] {
  const { modes, fine, points, sign } = nufft;
  const extremes = scope.buffer('largest strength', 16);
  const terms = valuesOf(strengths);
  const stages = [...fourier(scope, fine.cells, { inverse: sign > 0 }), deconvolve(scope, nufft, 'extractMode', modes)];
  return [
    ...reduce(scope, { label: 'spread', terms, over: 2 * points.count, operation: 'max', result: extremes }),
    ...spread(scope, fine, points, strengths, extremes),
    ...chain(scope, fine.nodes, stages, result),
  ];
}

/** Type 2: c_j = sum over modes of f_k exp(sign i k.x_j). */
export function modesToPoints(scope: Scope, nufft: Nufft, coefficients: DeviceBuffer, result: DeviceBuffer): Pass[] {
  const { fine, points, sign } = nufft;
  const stages = [
    deconvolve(scope, nufft, 'insertMode', fine.cells),
    ...fourier(scope, fine.cells, { inverse: sign > 0 }),
  ];
  return [...chain(scope, coefficients, stages, fine.nodes), gather(scope, fine, points, result)];
}

/** Sums the fine grid under each point's window. */
export function gather(scope: Scope, fine: FineGrid, points: Points, gathered: DeviceBuffer): Pass {
  const own = { shaders: [gatherShader], bind: { nodes: fine.nodes, gathered } };
  return overPoints(scope, points, 'gather', 'gatherRun', combine(windowOn(fine.cells, fine.width), own));
}

/** Fills the fine grid with the points' windows. The second f32 of `extremes` bounds the parts of the strengths. */
export function spread(
  scope: Scope,
  fine: FineGrid,
  points: Points,
  strengths: DeviceBuffer,
  extremes: DeviceBuffer,
): Pass[] {
  const { cells, width, nodes } = fine;
  const sums = scope.buffer('fixed-point grid', 16 * product(cells));
  const own = { shaders: [spreadShader], bind: { strengths, extremes, words: sums } };
  const spreading = overPoints(scope, points, 'spread', 'spreadRun', combine(windowOn(cells, width), own));
  const collecting = { label: 'collect', kernel: 'collectNode', bind: { sums, nodes, extremes }, over: product(cells) };
  return [spreading, { ...spreading, ...collecting, heavy: false }];
}

function deconvolve(scope: Scope, { modes, fine }: Nufft, kernel: string, shape: readonly number[]): Stage {
  const corrections = new Float32Array(4 * (Math.floor(Math.max(...modes) / 2) + 1)).fill(1);
  modes.forEach((count, axis) => {
    for (let mode = 0; 2 * mode <= count; mode++) {
      corrections[4 * mode + axis] = 1 / windowTransform(fine.width, (2 * Math.PI * mode) / fine.cells[axis]);
    }
  });
  return {
    label: 'deconvolve',
    kernel,
    shaders: [deconvolveShader],
    bind: {
      band: { modes: inSpace(modes, 1), cells: inSpace(fine.cells, 1) },
      corrections: scope.buffer('window corrections', corrections),
    },
    over: product(shape),
    bytes: 8 * product(shape),
  };
}
