/**
 * Fast Fourier, cosine and sine transforms of arrays of any shape, one axis at a time. The real transforms pack two lines
 * into one complex line, and the cosine and sine transforms follow Makhoul (1980).
 */
import cosineShader from '../../../shaders/ops/fft/cosine.wgsl';
import realShader from '../../../shaders/ops/fft/real.wgsl';
import { kernelsOf } from '../../core/bind.ts';
import { type Lines, linesAlong } from '../../core/grid.ts';
import type { Scope } from '../../core/scope.ts';
import type { Stage } from '../basic/chain.ts';
import { COMPLEX_BYTES, type LineOptions, transformLines } from './lines.ts';
import { rootsOfUnity } from './tables.ts';

/**
 * Along an axis of length n, each kind takes the values x_j to these modes k:
 * - `complex` gives the sum of x_j exp(-2πi j k / n).
 * - `real` gives the same for real values, and keeps only the modes 0 to floor(n / 2) along x.
 * - `cosine` is the DCT-II, twice the sum of x_j cos(π k (j + 1/2) / n). Its inverse is the DCT-III.
 * - `sine` is the DST-II, twice the sum of x_j sin(π (k + 1) (j + 1/2) / n). Its inverse is the DST-III.
 */
export type FftKind = 'complex' | 'real' | 'cosine' | 'sine';

export interface TransformOptions extends LineOptions {
  readonly kind?: FftKind;
  /** This many arrays of the same shape follow one another. */
  readonly batch?: number;
}

/** Makes the stages of a transform over every axis of `shape`. Neither direction is normalised. */
export function fourier(scope: Scope, shape: readonly number[], options: TransformOptions = {}): Stage[] {
  const { kind = 'complex', batch = 1, inverse } = options;
  const stagesByAxis = shape.map((_, axis) => {
    const shapeAtAxis = axis === 0 ? shape : spectrumShape(shape, kind);
    const lines = linesAlong([...shapeAtAxis, batch], axis);
    if (kind === 'cosine' || kind === 'sine') return cosineLines(scope, lines, options);
    if (kind === 'real' && axis === 0) return realLines(scope, lines, options);
    return transformLines(scope, lines, options);
  });
  if (inverse) stagesByAxis.reverse();
  return stagesByAxis.flat();
}

export function spectrumShape([nx, ...rest]: readonly number[], kind: FftKind): number[] {
  return [kind === 'real' ? Math.floor(nx / 2) + 1 : nx, ...rest];
}

/** Two real lines go through one complex transform, as its real and imaginary parts. */
function pairUp({ length, stride, count }: Lines): Lines {
  const pairs = Math.ceil(count / 2);
  return { length, stride: stride === 1 ? 1 : pairs, count: pairs };
}

function realLines(scope: Scope, lines: Lines, options: LineOptions): Stage[] {
  const pairs = pairUp(lines);
  const valueCount = pairs.count * pairs.length;
  const bytes = COMPLEX_BYTES * valueCount;
  const kernels = kernelsOf(realShader, { label: 'fft', bind: { lines, pairs }, deferred: ['source', 'destination'] });
  const complexTransform = transformLines(scope, pairs, options);
  if (options.inverse) {
    return [
      { ...kernels.joinSpectra(valueCount), bytes },
      ...complexTransform,
      { ...kernels.unpackLines(valueCount), bytes },
    ];
  }
  const keptModes = Math.floor(lines.length / 2) + 1;
  return [
    { ...kernels.packLines(valueCount), bytes },
    ...complexTransform,
    { ...kernels.splitSpectra(pairs.count * keptModes), bytes: COMPLEX_BYTES * keptModes * lines.count },
  ];
}

/** A DCT is an FFT of the same length, of the even samples followed by the odd ones reversed. */
function cosineLines(scope: Scope, lines: Lines, options: TransformOptions): Stage[] {
  const pairs = pairUp(lines);
  const valueCount = pairs.count * pairs.length;
  const bytes = COMPLEX_BYTES * valueCount;
  const shifts = Float32Array.from(rootsOfUnity(lines.length, (k) => k / (4 * lines.length)));
  const kernels = kernelsOf(cosineShader, {
    label: 'fft',
    constants: { SINE: options.kind === 'sine' },
    bind: { lines, pairs, shifts: scope.buffer('table of roots', shifts) },
    deferred: ['source', 'destination'],
  });
  const before = options.inverse ? kernels.fromCosines : kernels.shuffle;
  const after = options.inverse ? kernels.unshuffle : kernels.toCosines;
  return [{ ...before(valueCount), bytes }, ...transformLines(scope, pairs, options), { ...after(valueCount), bytes }];
}
