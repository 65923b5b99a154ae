import blurShader from '../../../shaders/ops/diffusion/blur.wgsl';
import storeShader from '../../../shaders/ops/diffusion/blur-store.wgsl';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { type Field, type Grid, linesAlong, product } from '../../core/grid.ts';
import { combine, type Pass, type Snippet } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { chain, type Stage } from '../basic/chain.ts';

/** Values made in one unrolled stretch of code. */
const BLOCK = 8;

/**
 * Convolves a field with an even kernel along each axis in turn. `weights[axis][k]` is the weight at a distance of k
 * cells. Walls reflect, and a periodic grid wraps. With `adds`, the result is added to what its buffer holds.
 */
export function blur(scope: Scope, grid: Grid, weights: readonly (readonly number[])[], adds = false): Stage[] {
  // A thread loads RUN + 2 RADIUS values to make RUN, so long runs save loads, at the price of threads.
  const run = scope.gpu.software ? 128 : 16;
  return grid.cells.map((_, axis) => {
    const lines = linesAlong(grid.cells, axis);
    // Rounded up to whole blocks of overlap. That also lets a slider on the width compile few kernels.
    const radius = (BLOCK / 2) * Math.ceil((weights[axis].length - 1) / (BLOCK / 2));
    const padded = Float32Array.from({ length: radius + 1 }, (_, k) => weights[axis][k] ?? 0);
    return {
      label: 'blur',
      kernel: 'blurRun',
      shaders: [blurShader, storeShader],
      constants: {
        ADDS: adds && axis === grid.cells.length - 1,
        RUN: run,
        RADIUS: radius,
        TAPS: radius + 1,
        BLOCK,
        OVERLAP: 2 * radius,
        SPAN: BLOCK + 2 * radius,
        PERIODIC: grid.periodic,
        SHORT_LINES: lines.length < radius,
      },
      bind: { lines: { ...lines }, weights: scope.buffer('blur weights', padded) },
      over: lines.count * Math.ceil(lines.length / run),
      heavy: true,
      bytes: 4 * product(grid.cells),
    };
  });
}

/** The same last pass of a blur, with a snippet that defines what becomes of its values. */
export function endingIn({ bind: { destination: _, ...bind }, shaders, ...pass }: Pass, ending: Snippet): Pass {
  return { ...pass, ...combine({ ...pass, bind, shaders: shaders.filter((each) => each !== storeShader) }, ending) };
}

/** Blurs a field into a buffer by a Gaussian, whose variance is in cells squared along every axis. */
export function soften(scope: Scope, { grid, buffer }: Field, result: DeviceBuffer, variance: number): Pass[] {
  const weights = grid.cells.map(() => gaussianWeights(variance));
  return chain(scope, buffer, blur(scope, grid, weights), result);
}

/** A sampled Gaussian of unit sum, out to five standard deviations, beyond which 6e-7 of it lies. */
export function gaussianWeights(variance: number): number[] {
  const radius = gaussianRadius(variance);
  const samples = Array.from({ length: radius + 1 }, (_, k) => Math.exp(-(k * k) / (2 * variance)));
  const total = 2 * samples.reduce((sum, sample) => sum + sample) - 1;
  return samples.map((sample) => sample / total);
}

export function gaussianRadius(variance: number): number {
  return Math.ceil(5 * Math.sqrt(variance));
}
