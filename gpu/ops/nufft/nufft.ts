import deconvolveShader from '../../../shaders/ops/nufft/deconvolve.wgsl';
import gatherShader from '../../../shaders/ops/nufft/gather.wgsl';
import spreadShader from '../../../shaders/ops/nufft/spread.wgsl';
import { type KernelsOf, kernelsOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { inSpace, product } from '../../core/grid.ts';
import type { Pass } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { chain } from '../basic/chain.ts';
import { reduce, valuesOf } from '../basic/reduce.ts';
import { nextSmooth } from '../fft/factors.ts';
import { fourier } from '../fft/fft.ts';
import { type Points, runsOf } from './points.ts';
import { widthFor, windowTransform } from './window.ts';

/** The periodic grid on which points are spread. */
export interface FineGrid {
  readonly cells: readonly number[];
  /** The width of the window, in cells. */
  readonly width: number;
  /** This holds a complex number for each node. */
  readonly nodes: DeviceBuffer;
}

/** The plan of a non-uniform FFT of type 1 or 2. */
export interface Nufft {
  /** The number of modes along each axis. */
  readonly modes: readonly number[];
  readonly fine: FineGrid;
  readonly points: Required<Points<number>>;
  /** The sign of the exponent. */
  readonly sign: 1 | -1;
}

export function createFineGrid(scope: Scope, cells: readonly number[], width: number): FineGrid {
  return { cells, width, nodes: scope.buffer('fine grid', 8 * product(cells)) };
}

/** Makes a grid that is at least twice as fine as the modes need, with the window that meets a tolerance there. */
export function fineGridFor(scope: Scope, modes: readonly number[], tolerance: number): FineGrid {
  const width = widthFor(tolerance);
  const cells = modes.map((count) => nextSmooth(2 * Math.max(count, width)));
  return createFineGrid(scope, cells, width);
}

/**
 * Type 1, f_k = Σ_j c_j exp(sign i k·x_j), for the strengths c_j at the points x_j:
 *
 *     spread        add c_j times a window about each x_j to the fine grid
 *     FFT           transform that grid
 *     deconvolve    keep the low modes, and divide each by the window's transform
 */
export function pointsToModes(scope: Scope, nufft: Nufft, strengths: DeviceBuffer, result: DeviceBuffer): Pass[] {
  const { modes, fine, points, sign } = nufft;
  const modeCount = product(modes);
  const deconvolve = { ...deconvolution(scope, nufft).extractMode(modeCount), bytes: 8 * modeCount };
  return [
    ...boundAndSpread(scope, fine, points, strengths),
    ...chain(scope, fine.nodes, [...fourier(scope, fine.cells, { inverse: sign > 0 }), deconvolve], result),
  ];
}

/** Type 2, c_j = Σ_k f_k exp(sign i k·x_j), takes the adjoints of the steps of type 1: deconvolve, FFT and gather. */
export function modesToPoints(scope: Scope, nufft: Nufft, coefficients: DeviceBuffer, result: DeviceBuffer): Pass[] {
  const { fine, points, sign } = nufft;
  const nodeCount = product(fine.cells);
  const deconvolve = { ...deconvolution(scope, nufft).insertMode(nodeCount), bytes: 8 * nodeCount };
  return [
    ...chain(scope, coefficients, [deconvolve, ...fourier(scope, fine.cells, { inverse: sign > 0 })], fine.nodes),
    gather(scope, fine, points, result),
  ];
}

/** Interpolates the fine grid at each point, by summing it under the point's window. */
export function gather(scope: Scope, fine: FineGrid, points: Points, gathered: DeviceBuffer): Pass {
  const runs = runsOf(scope, points, fine);
  const kernels = kernelsOf(gatherShader, {
    label: 'gather',
    uses: [runs.snippet],
    bind: { nodes: fine.nodes, gathered },
  });
  return kernels.gatherRun(runs.count, { heavy: true });
}

/**
 * Fills the fine grid with the points' windows, times their strengths. The second f32 of `strengthMaxima` must bound the
 * magnitudes of the strengths' real and imaginary parts, since it sets the scale of the fixed-point sums.
 */
export function spread(
  scope: Scope,
  { cells, width, nodes }: FineGrid,
  points: Points,
  strengths: DeviceBuffer,
  strengthMaxima: DeviceBuffer,
): Pass[] {
  const sums = scope.buffer('fixed-point grid', 16 * product(cells));
  const runs = runsOf(scope, points, { cells, width });
  const kernels = kernelsOf(spreadShader, {
    label: 'spread',
    uses: [runs.snippet],
    bind: { strengths, strengthMaxima, nodes, sums, sumWords: sums },
  });
  return [kernels.spreadRun(runs.count, { heavy: true }), kernels.collectNode(product(cells), { label: 'collect' })];
}

/** Spreads strengths for which no bound is known beforehand. */
export function boundAndSpread(scope: Scope, fine: FineGrid, points: Points<number>, strengths: DeviceBuffer): Pass[] {
  const maxima = scope.buffer('largest strength', 16);
  const terms = valuesOf(strengths);
  return [
    ...reduce(scope, { label: 'spread', terms, over: 2 * points.count, operation: 'max', result: maxima }),
    ...spread(scope, fine, points, strengths, maxima),
  ];
}

function deconvolution(scope: Scope, { modes, fine }: Nufft): KernelsOf<typeof deconvolveShader> {
  const corrections = new Float32Array(4 * (Math.floor(Math.max(...modes) / 2) + 1)).fill(1);
  for (const [axis, count] of modes.entries()) {
    for (let mode = 0; 2 * mode <= count; mode++) {
      corrections[4 * mode + axis] = 1 / windowTransform(fine.width, (2 * Math.PI * mode) / fine.cells[axis]);
    }
  }
  return kernelsOf(deconvolveShader, {
    label: 'deconvolve',
    heavy: false,
    deferred: ['source', 'destination'],
    bind: {
      shapes: { modes: inSpace(modes, 1), cells: inSpace(fine.cells, 1) },
      corrections: scope.buffer('window corrections', corrections),
    },
  });
}
