import cosineShader from '../../../shaders/ops/fft/cosine.wgsl';
import realShader from '../../../shaders/ops/fft/real.wgsl';
import { type Lines, linesAlong } from '../../core/grid.ts';
import type { Scope } from '../../core/scope.ts';
import type { Stage } from '../basic/chain.ts';
import { type LineOptions, transformLines } from './lines.ts';
import { rootsOfUnity } from './tables.ts';

/**
 * - `complex`: sum of x_j exp(-2 pi i j k / n).
 * - `real`: the same of real data. Only the modes 0 to floor(nx / 2) are kept along x.
 * - `cosine`: DCT-II, 2 sum of x_j cos(pi k (j + 1/2) / n). Its inverse is DCT-III.
 * - `sine`: DST-II, 2 sum of x_j sin(pi (k + 1) (j + 1/2) / n). Its inverse is DST-III.
 */
export type FftKind = 'complex' | 'real' | 'cosine' | 'sine';

export interface TransformOptions extends LineOptions {
  readonly kind?: FftKind;
  /** How many arrays of this shape follow one another. */
  readonly batch?: number;
}

/** The stages of a transform over every axis of `shape`. No direction is normalised. */
export function fourier(scope: Scope, shape: readonly number[], options: TransformOptions = {}): Stage[] {
  const { kind = 'complex', batch = 1, inverse } = options;
  const axes = shape.map((_, axis) => {
    const lines = linesAlong([...(axis === 0 ? shape : spectrumShape(shape, kind)), batch], axis);
    if (kind === 'cosine' || kind === 'sine') return cosineLines(scope, lines, options);
    return kind === 'real' && axis === 0 ? realLines(scope, lines, options) : transformLines(scope, lines, options);
  });
  return (inverse ? axes.reverse() : axes).flat();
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
  const modes = Math.floor(lines.length / 2) + 1;
  const stage = (kernel: string, places: number, bytes: number): Stage => ({
    label: 'fft',
    kernel,
    shaders: [realShader],
    bind: { lines: { ...lines }, pairs: { ...pairs } },
    over: pairs.count * places,
    bytes,
  });
  const packed = 8 * pairs.count * pairs.length;
  const middle = transformLines(scope, pairs, options);
  return options.inverse
    ? [stage('joinSpectra', lines.length, packed), ...middle, stage('unpackLines', lines.length, packed)]
    : [stage('packLines', lines.length, packed), ...middle, stage('splitSpectra', modes, 8 * modes * lines.count)];
}

/** Makhoul (1980): a DCT is an FFT of the same length, of the even samples followed by the odd ones reversed. */
function cosineLines(scope: Scope, lines: Lines, options: TransformOptions): Stage[] {
  const pairs = pairUp(lines);
  const shifts = Float32Array.from(rootsOfUnity(lines.length, (k) => k / (4 * lines.length)));
  const bind = { lines: { ...lines }, pairs: { ...pairs }, shifts: scope.buffer('table of roots', shifts) };
  const stage = (kernel: string): Stage => ({
    label: 'fft',
    kernel,
    shaders: [cosineShader],
    constants: { SINE: options.kind === 'sine' },
    bind,
    over: pairs.count * pairs.length,
    bytes: 8 * pairs.count * pairs.length,
  });
  const middle = transformLines(scope, pairs, options);
  return options.inverse
    ? [stage('fromCosines'), ...middle, stage('unshuffle')]
    : [stage('shuffle'), ...middle, stage('toCosines')];
}
