import type { Gpu } from '../../../gpu/core/device.ts';
import { product } from '../../../gpu/core/grid.ts';
import { type FftOptions, fft } from '../../transforms/fft.ts';
import type { Check } from '../support/check.ts';
import { directTransform } from '../support/direct-transforms.ts';
import { noise } from '../support/noise.ts';
import { atMost, type Reading } from '../support/reading.ts';
import { relativeError } from '../support/statistics.ts';

const MAX_ERROR = 2e-6;

function realParts(values: ArrayLike<number>): number[] {
  return Array.from(values).filter((_, index) => index % 2 === 0);
}

/** A real transform stores only the modes from 0 to n/2 along the first axis, whose length is n. */
function halfSpectrum(values: ArrayLike<number>, n: number): number[] {
  return Array.from(values).filter((_, index) => 2 * (Math.floor(index / 2) % n) <= n);
}

/** Gives the relative L2 error of a transform of noise. */
export async function transformError(gpu: Gpu, shape: readonly number[], options: FftOptions): Promise<number> {
  const { kind = 'complex', inverse = false, batch = 1 } = options;
  const size = product(shape) * batch;
  let data = noise(2 * size).map((value, index) => (kind === 'complex' || index % 2 === 0 ? value : 0));
  // The inverse real transform needs a Hermitian spectrum, and the forward transform of real data is one.
  if (kind === 'real' && inverse) data = Float32Array.from(directTransform(data, shape, kind, !inverse));
  const exact = directTransform(data, shape, kind, inverse);
  if (kind === 'complex') return relativeError(await fft(gpu, data, shape, options), exact);
  const input = kind === 'real' && inverse ? halfSpectrum(data, shape[0]) : realParts(data);
  const output = kind === 'real' && !inverse ? halfSpectrum(exact, shape[0]) : realParts(exact);
  return relativeError(await fft(gpu, input, shape, options), output);
}

function againstDirectSum(name: string, shapes: number[][], options: FftOptions): Check {
  return {
    name,
    source: 'Reference program: src/validation/support/direct-transforms.ts.',
    async run(gpu) {
      const readings: Reading[] = [];
      for (const shape of shapes) {
        const forward = await transformError(gpu, shape, options);
        const inverse = await transformError(gpu, shape, { ...options, inverse: true });
        readings.push(
          atMost(`relative error for the size ${shape.join(' x ')}`, Math.max(forward, inverse), MAX_ERROR),
        );
      }
      return readings;
    },
  };
}

const AWKWARD = [[512], [1000], [1009], [96, 50], [17, 31], [12, 7, 10]];
const SMALL = [[64], [45, 14], [6, 11, 5]];
const LARGE = [[4099], [512, 512], [509, 251], [64, 64, 64]];

export const checks: Check[] = [
  againstDirectSum('complex, in registers', AWKWARD, { form: 'register' }),
  againstDirectSum('complex, in workgroup memory', [[512], [30, 7]], { form: 'workgroup' }),
  againstDirectSum('real', SMALL, { kind: 'real', batch: 3 }),
  againstDirectSum('cosine', SMALL, { kind: 'cosine', batch: 3 }),
  againstDirectSum('sine', SMALL, { kind: 'sine', batch: 3 }),
  {
    ...againstDirectSum('complex, in workgroup memory, more sizes', AWKWARD.slice(1), { form: 'workgroup' }),
    full: true,
  },
  { ...againstDirectSum('complex, large', LARGE, {}), full: true },
];
