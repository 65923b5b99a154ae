import multiplyShader from '../../../shaders/ops/diffusion/multiply-modes.wgsl';
import { type Field, type Grid, inSpace, product } from '../../core/grid.ts';
import type { Pass } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { scaled } from '../../core/vectors.ts';
import { chain, type Stage } from '../basic/chain.ts';
import { fourier, spectrumShape } from '../fft/fft.ts';
import { blur, gaussianRadius, gaussianWeights } from './blur.ts';

export type HeatMethod = 'blur' | 'spectral';

/** Below this time, in cells squared, a sampled Gaussian aliases by more than exp(-1.4 pi^2) = 1e-6. */
const SHORTEST_BLUR = 1.4;
/** Beyond this radius the transforms are the cheaper way. */
const WIDEST_BLUR = 48;

/** The heat kernel of a time, or a weighted sum of several, the narrowest first. */
export type Kernel = number | readonly Term[];

interface Term {
  readonly weight: number;
  readonly time: number;
}

/** Solves the heat equation exactly: `heat` = G * `initial`, with the multiplier exp(-time |k|^2) for each term. */
export function diffuse(scope: Scope, initial: Field, heat: Field, kernel: Kernel, method?: HeatMethod): Pass[] {
  const { grid } = initial;
  const chains =
    (method ?? methodFor(grid, kernel)) === 'blur'
      ? heatWeights(grid, kernel).map((weights, term) => blur(scope, grid, weights, term > 0))
      : [spectral(scope, grid, termsOf(kernel))];
  return chains.flatMap((stages) => chain(scope, initial.buffer, stages, heat.buffer));
}

/** How a spectral solve differs from the plain one. */
export interface SpectralOptions {
  /** How many fields follow one another in the buffer. */
  readonly batch?: number;
  /** Set to get the coefficients of the heat's cubic B-spline in place of its values. */
  readonly asSpline?: boolean;
}

export function diffuseSpectrally(
  scope: Scope,
  initial: Field,
  heat: Field,
  time: number,
  options: SpectralOptions,
): Pass[] {
  return chain(scope, initial.buffer, spectral(scope, initial.grid, termsOf(time), options), heat.buffer);
}

export function methodFor(grid: Grid, kernel: Kernel): HeatMethod {
  const times = termsOf(kernel).flatMap(({ time }) => timesInCells(grid, time));
  return times.every((tau) => tau >= SHORTEST_BLUR && gaussianRadius(2 * tau) <= WIDEST_BLUR) ? 'blur' : 'spectral';
}

/** For each term, the weights of its blur along each axis. */
export function heatWeights(grid: Grid, kernel: Kernel): number[][][] {
  return termsOf(kernel).map(({ weight, time }) =>
    timesInCells(grid, time).map((tau, axis) => scaled(gaussianWeights(2 * tau), axis === 0 ? weight : 1)),
  );
}

function termsOf(kernel: Kernel): readonly Term[] {
  return typeof kernel === 'number' ? [{ weight: 1, time: kernel }] : kernel;
}

function timesInCells({ spacing }: Grid, time: number): number[] {
  return spacing.map((side) => time / side ** 2);
}

/** By the real FFT on a periodic grid, and by the DCT between walls. */
function spectral(
  scope: Scope,
  grid: Grid,
  terms: readonly Term[],
  { batch = 1, asSpline }: SpectralOptions = {},
): Stage[] {
  const { cells, periodic } = grid;
  const kind = periodic ? 'real' : 'cosine';
  const factors = new Float32Array(4 * terms.length * Math.max(...cells)).fill(1);
  cells.forEach((count, axis) => {
    const period = periodic ? count : 2 * count;
    for (let mode = 0; mode < count; mode++) {
      const wavenumber = (2 * Math.PI * Math.min(mode, period - mode)) / period;
      for (const [term, { weight, time }] of terms.entries()) {
        const decay =
          Math.exp(-timesInCells(grid, time)[axis] * wavenumber ** 2) / (asSpline ? (2 + Math.cos(wavenumber)) / 3 : 1);
        factors[4 * (terms.length * mode + term) + axis] = ((axis === 0 ? weight : 1) * decay) / period;
      }
    }
  });
  const modes = spectrumShape(cells, kind);
  const parts = periodic ? 2 : 1;
  const multiply: Stage = {
    label: 'multiply',
    kernel: 'multiplyMode',
    shaders: [multiplyShader],
    constants: { PARTS: parts, TERMS: terms.length, BATCHED: batch > 1 },
    bind: { spectrum: { modes: inSpace(modes, 1) }, factors: scope.buffer('heat multiplier', factors) },
    over: batch * product(modes),
    bytes: 4 * parts * batch * product(modes),
  };
  return [
    ...fourier(scope, cells, { kind, batch }),
    multiply,
    ...fourier(scope, cells, { kind, batch, inverse: true }),
  ];
}
