/**
 * Solves the heat equation u_t = Δu over a time t, by convolution with the heat kernel. That is a Gaussian of variance 2t,
 * whose Fourier multiplier is exp(-t |k|²). A narrow kernel is applied as a blur, and any other by fast transforms.
 */
import multiplyShader from '../../../shaders/ops/diffusion/multiply-modes.wgsl';
import { kernelsOf } from '../../core/bind.ts';
import { type Field, type Grid, inSpace, product } from '../../core/grid.ts';
import type { Pass } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { scaled } from '../../core/vectors.ts';
import { chain, type Stage } from '../basic/chain.ts';
import { fourier, spectrumShape } from '../fft/fft.ts';
import { blur, gaussianRadius, gaussianWeights } from './blur.ts';

export type HeatMethod = 'blur' | 'spectral';

/** Below this time, in cells squared, a sampled Gaussian aliases by more than exp(-1.4 pi^2) = 1e-6. */
const MIN_BLUR_TIME = 1.4;
/** Beyond this radius the transforms are the cheaper way. */
const MAX_BLUR_RADIUS = 48;

/** The heat kernel of a time, or a weighted sum of several, the narrowest first. */
export type Kernel = number | readonly Term[];

interface Term {
  readonly weight: number;
  readonly time: number;
}

/** Sets `heat` to the convolution of `initial` with the kernel. */
export function diffuse(scope: Scope, initial: Field, heat: Field, kernel: Kernel, method?: HeatMethod): Pass[] {
  const { grid } = initial;
  if ((method ?? methodFor(grid, kernel)) === 'spectral') {
    return chain(scope, initial.buffer, spectral(scope, grid, termsOf(kernel)), heat.buffer);
  }
  return heatWeights(grid, kernel).flatMap((weights, term) =>
    chain(scope, initial.buffer, blur(scope, grid, weights, { adds: term > 0 }), heat.buffer),
  );
}

export interface SpectralOptions {
  /** This many fields follow one another in the buffer. */
  readonly batch?: number;
  /** This asks for the coefficients of the heat's cubic B-spline in place of its values. */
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
  return times.every((tau) => tau >= MIN_BLUR_TIME && gaussianRadius(2 * tau) <= MAX_BLUR_RADIUS) ? 'blur' : 'spectral';
}

/** Gives the weights of each term's blur along each axis. */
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

/** Uses the real FFT on a periodic grid, and the DCT between walls. */
function spectral(scope: Scope, grid: Grid, terms: readonly Term[], options: SpectralOptions = {}): Stage[] {
  const { cells, periodic } = grid;
  const { batch = 1 } = options;
  const kind = periodic ? 'real' : 'cosine';
  const modes = spectrumShape(cells, kind);
  const modeCount = batch * product(modes);
  const floatsPerMode = periodic ? 2 : 1;
  const kernels = kernelsOf(multiplyShader, {
    label: 'multiply',
    constants: { FLOATS_PER_MODE: floatsPerMode, TERMS: terms.length, BATCHED: batch > 1 },
    bind: {
      spectrum: { modes: inSpace(modes, 1) },
      factors: scope.buffer('heat multiplier', multiplierFactors(grid, terms, options)),
    },
    deferred: ['source', 'destination'],
  });
  return [
    ...fourier(scope, cells, { kind, batch }),
    { ...kernels.multiplyMode(modeCount), bytes: 4 * floatsPerMode * modeCount },
    ...fourier(scope, cells, { kind, batch, inverse: true }),
  ];
}

/**
 * The multiplier of each term is a product over the axes. This tabulates its factors, as a vec4f for each mode number
 * and term, with a lane for each axis. They also normalise the transforms.
 */
function multiplierFactors(grid: Grid, terms: readonly Term[], { asSpline }: SpectralOptions): Float32Array {
  const factors = new Float32Array(4 * terms.length * Math.max(...grid.cells)).fill(1);
  for (const [axis, count] of grid.cells.entries()) {
    const period = grid.periodic ? count : 2 * count;
    for (let mode = 0; mode < count; mode++) {
      const wavenumber = (2 * Math.PI * Math.min(mode, period - mode)) / period;
      const splineSymbol = asSpline ? (2 + Math.cos(wavenumber)) / 3 : 1;
      for (const [term, { weight, time }] of terms.entries()) {
        const decay = Math.exp(-timesInCells(grid, time)[axis] * wavenumber ** 2) / splineSymbol;
        const axisWeight = axis === 0 ? weight : 1;
        factors[4 * (terms.length * mode + term) + axis] = (axisWeight * decay) / period;
      }
    }
  }
  return factors;
}
