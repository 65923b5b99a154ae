import type { Gpu } from '../../gpu/core/device.ts';
import { product } from '../../gpu/core/grid.ts';
import { chain } from '../../gpu/ops/basic/chain.ts';
import { type FftKind, fourier, spectrumShape } from '../../gpu/ops/fft/fft.ts';
import type { FftForm } from '../../gpu/ops/fft/lines.ts';
import { InputError } from '../messages/errors.ts';
import { checkChoice, checkShape } from './arguments.ts';
import { createPlan, type Plan, runOnce } from './plan.ts';

export interface FftOptions {
  /** The default is `complex`. */
  kind?: FftKind;
  inverse?: boolean;
  /** The number of arrays of this shape that follow one another. */
  batch?: number;
  /** @internal */
  form?: FftForm;
}

const KINDS: readonly FftKind[] = ['complex', 'real', 'cosine', 'sine'];

/** Plans a transform of any size. `shape` is `[nx]`, `[nx, ny]` or `[nx, ny, nz]`, with x varying fastest. */
export async function createFftPlan(gpu: Gpu, shape: readonly number[], options: FftOptions = {}): Promise<Plan> {
  const { kind = 'complex', batch = 1, inverse = false } = options;
  checkShape('shape', shape);
  checkChoice('kind', kind, KINDS);
  if (!Number.isInteger(batch) || batch < 1) {
    throw new InputError(`batch: expected a positive whole number, but got ${batch}.`);
  }
  const floatsPerSample = kind === 'complex' ? 2 : 1;
  const floatsPerMode = kind === 'complex' || kind === 'real' ? 2 : 1;
  const signalLength = batch * product(shape) * floatsPerSample;
  const spectrumLength = batch * product(spectrumShape(shape, kind)) * floatsPerMode;
  const inputLength = inverse ? spectrumLength : signalLength;
  const outputLength = inverse ? signalLength : spectrumLength;
  return createPlan(gpu, { inputName: 'data', sizeName: 'shape', inputLength, outputLength }, (scope, input, output) =>
    chain(scope, input, fourier(scope, shape, options), output),
  );
}

/** Computes the discrete Fourier transform, with exp(-i...) forwards. Neither direction is normalised. */
export async function fft(
  gpu: Gpu,
  data: ArrayLike<number>,
  shape: readonly number[],
  options: FftOptions = {},
): Promise<Float32Array> {
  return runOnce(await createFftPlan(gpu, shape, options), data);
}
