import multiplyShader from '../../shaders/ops/multiply-modes.wgsl';
import { type Field, type Grid, inSpace, product } from '../core/grid.ts';
import type { Pass } from '../core/pass.ts';
import type { Scope } from '../core/scope.ts';
import { blur, gaussianRadius, gaussianWeights } from './blur.ts';
import { chain, type Stage } from './chain.ts';
import { fourier, spectrumShape } from './fft/fft.ts';

export type HeatMethod = 'blur' | 'spectral';

/** Below this time, in cells squared, a sampled Gaussian aliases by more than exp(-1.4 pi^2) = 1e-6. */
const SHORTEST_BLUR = 1.4;
/** Beyond this radius the transforms are the cheaper way. */
const WIDEST_BLUR = 48;

/** Solves the heat equation exactly for `time`: `heat` = G * `initial`, with the multiplier exp(-time |k|^2). */
export function diffuse(scope: Scope, initial: Field, heat: Field, time: number, method?: HeatMethod): Pass[] {
  const { grid } = initial;
  const stages =
    (method ?? methodFor(grid, time)) === 'blur'
      ? blur(scope, grid, heatWeights(grid, time))
      : spectral(scope, grid, timesInCells(grid, time));
  return chain(scope, initial.buffer, stages, heat.buffer);
}

export function methodFor(grid: Grid, time: number): HeatMethod {
  return timesInCells(grid, time).every((tau) => tau >= SHORTEST_BLUR && gaussianRadius(2 * tau) <= WIDEST_BLUR)
    ? 'blur'
    : 'spectral';
}

export function heatWeights(grid: Grid, time: number): number[][] {
  return timesInCells(grid, time).map((tau) => gaussianWeights(2 * tau));
}

function timesInCells({ spacing }: Grid, time: number): number[] {
  return spacing.map((side) => time / side ** 2);
}

/** By the real FFT on a periodic grid, and by the DCT between walls. */
function spectral(scope: Scope, { cells, periodic }: Grid, times: readonly number[]): Stage[] {
  const kind = periodic ? 'real' : 'cosine';
  const factors = new Float32Array(4 * Math.max(...cells)).fill(1);
  cells.forEach((count, axis) => {
    const period = periodic ? count : 2 * count;
    for (let mode = 0; mode < count; mode++) {
      const wavenumber = (2 * Math.PI * Math.min(mode, period - mode)) / period;
      factors[4 * mode + axis] = Math.exp(-times[axis] * wavenumber ** 2) / period;
    }
  });
  const modes = spectrumShape(cells, kind);
  const parts = periodic ? 2 : 1;
  const multiply: Stage = {
    label: 'multiply',
    kernel: 'multiplyMode',
    shaders: [multiplyShader],
    constants: { PARTS: parts },
    bind: { spectrum: { modes: inSpace(modes, 1) }, factors: scope.buffer('heat multiplier', factors) },
    over: product(modes),
    bytes: 4 * parts * product(modes),
  };
  return [...fourier(scope, cells, { kind }), multiply, ...fourier(scope, cells, { kind, inverse: true })];
}
