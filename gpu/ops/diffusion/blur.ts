/** Convolves a field with a separable, even kernel, by direct sums along each axis in turn. */
import blurShader from '../../../shaders/ops/diffusion/blur.wgsl';
import storeShader from '../../../shaders/ops/diffusion/blur-store.wgsl';
import { kernelsOf, snippetOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { type Field, type Grid, linesAlong, product } from '../../core/grid.ts';
import { combine, type Pass, type Snippet } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { chain, type Stage } from '../basic/chain.ts';

/** One unrolled stretch of the kernel's code makes this many values. */
const BLOCK = 8;

export interface BlurOptions {
  /** This adds the result to what its buffer holds. */
  readonly adds?: boolean;
}

/** `weights[axis][k]` is the weight at a distance of k cells. Walls reflect, and a periodic grid wraps. */
export function blur(
  scope: Scope,
  grid: Grid,
  weights: readonly (readonly number[])[],
  { adds = false }: BlurOptions = {},
): Stage[] {
  // A thread loads RUN + 2 RADIUS values to make RUN, so long runs save loads, at the price of threads.
  const run = scope.gpu.software ? 128 : 16;
  return grid.cells.map((_, axis) => {
    const lines = linesAlong(grid.cells, axis);
    // The radius is rounded up so that the overlap is whole blocks. A slider on the width then compiles few kernels, too.
    const radius = (BLOCK / 2) * Math.ceil((weights[axis].length - 1) / (BLOCK / 2));
    const padded = Float32Array.from({ length: radius + 1 }, (_, k) => weights[axis][k] ?? 0);
    const isLastAxis = axis === grid.cells.length - 1;
    const store = snippetOf(storeShader, { constants: { ADDS: adds && isLastAxis }, deferred: ['destination'] });
    const kernels = kernelsOf(blurShader, {
      label: 'blur',
      uses: [store],
      constants: {
        RUN: run,
        RADIUS: radius,
        TAPS: radius + 1,
        BLOCK,
        OVERLAP: 2 * radius,
        SPAN: BLOCK + 2 * radius,
        PERIODIC: grid.periodic,
        SHORT_LINES: lines.length < radius,
      },
      bind: { lines, weights: scope.buffer('blur weights', padded) },
      deferred: ['source'],
      heavy: true,
    });
    return { ...kernels.blurRun(lines.count * Math.ceil(lines.length / run)), bytes: 4 * product(grid.cells) };
  });
}

/** Changes the last pass of a blur so that it stores nothing, and calls the `keepBlurred` and `endStretch` of `ending`. */
export function endingIn(pass: Pass, ending: Snippet): Pass {
  const { destination: _unused, ...bind } = pass.bind;
  const withoutStore = { ...pass, bind, shaders: pass.shaders.filter((shader) => shader !== storeShader) };
  return { ...pass, ...combine(withoutStore, ending) };
}

/** Blurs a field into a buffer by a Gaussian, whose variance is in cells squared along every axis. */
export function soften(scope: Scope, { grid, buffer }: Field, result: DeviceBuffer, variance: number): Pass[] {
  const weights = grid.cells.map(() => gaussianWeights(variance));
  return chain(scope, buffer, blur(scope, grid, weights), result);
}

/** Samples a Gaussian of unit sum, out to five standard deviations, beyond which 6e-7 of it lies. */
export function gaussianWeights(variance: number): number[] {
  const radius = gaussianRadius(variance);
  const samples = Array.from({ length: radius + 1 }, (_, k) => Math.exp(-(k * k) / (2 * variance)));
  const total = 2 * samples.reduce((sum, sample) => sum + sample) - 1;
  return samples.map((sample) => sample / total);
}

export function gaussianRadius(variance: number): number {
  return Math.ceil(5 * Math.sqrt(variance));
}
