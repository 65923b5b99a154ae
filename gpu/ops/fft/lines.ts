/**
 * The complex DFT of every line of an array along one axis. A length with no prime factor above 5 takes Stockham's
 * self-sorting FFT, and any other takes Bluestein's algorithm.
 */
import chirpShader from '../../../shaders/ops/fft/chirp.wgsl';
import registerShader from '../../../shaders/ops/fft/register.wgsl';
import workgroupShader from '../../../shaders/ops/fft/workgroup.wgsl';
import { kernelsOf, snippetOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import type { Lines } from '../../core/grid.ts';
import type { Scope } from '../../core/scope.ts';
import type { Stage } from '../basic/chain.ts';
import { butterflies } from './butterfly.ts';
import { isSmooth, nextSmooth, radicesOf } from './factors.ts';
import { rootsOfUnity, transformTable } from './tables.ts';

/** `register` takes a pass for each large radix, with no barrier. `workgroup` keeps whole lines in workgroup memory. */
export type FftForm = 'register' | 'workgroup';

export interface LineOptions {
  readonly inverse?: boolean;
  /** This overrides the plan's choice. Lines too long for workgroup memory take the register form regardless. */
  readonly form?: FftForm;
}

export const COMPLEX_BYTES = 8;

/** Two copies of this many complex numbers fill the 16 KiB of workgroup memory that every device has. */
const WORKGROUP_VALUES = 1024;
const WORKGROUP_LANES = 128;
const MAX_WORKGROUP_RADIX = 8;

/** Makes the stages of the DFT, which is not normalised. */
export function transformLines(scope: Scope, lines: Lines, options: LineOptions): Stage[] {
  const { length } = lines;
  if (!isSmooth(length)) return bluestein(scope, lines, options);
  const roots = scope.buffer('table of roots', Float32Array.from(rootsOfUnity(length, (k) => k / length)));
  const sign = options.inverse ? -1 : 1;
  const fitsInWorkgroup = length > 1 && length <= WORKGROUP_VALUES;
  const form = options.form ?? fasterForm(scope, lines);
  if (fitsInWorkgroup && form === 'workgroup') return [inWorkgroups(lines, roots, sign)];
  return inRegisters(scope, lines, roots, sign);
}

function fasterForm(scope: Scope, { length, stride }: Lines): FftForm {
  // Strided lines are read in whole 32-byte sectors only if a workgroup holds four of them.
  const readsWholeSectors = stride === 1 || 4 * length <= WORKGROUP_VALUES;
  return !scope.gpu.software && length > 16 && readsWholeSectors ? 'workgroup' : 'register';
}

function inWorkgroups({ length, stride, count }: Lines, roots: DeviceBuffer, sign: number): Stage {
  const radices = radicesOf(length, MAX_WORKGROUP_RADIX);
  const linesPerGroup = Math.floor(WORKGROUP_VALUES / length);
  const kernels = kernelsOf(workgroupShader, {
    label: 'fft',
    uses: [snippetOf(butterflies(radices))],
    constants: { LENGTH: length, LINES: linesPerGroup, RADICES: radices, STAGES: radices.length, RADIX: radices[0] },
    bind: { roots, transform: { stride, count, sign } },
    deferred: ['source', 'destination'],
    lanes: WORKGROUP_LANES,
  });
  return { ...kernels.transformInWorkgroup(Math.ceil(count / linesPerGroup)), bytes: COMPLEX_BYTES * length * count };
}

function inRegisters(scope: Scope, lines: Lines, roots: DeviceBuffer, sign: number): Stage[] {
  const { length, stride, count } = lines;
  const linesPerThread = linesPerThreadOf(scope, lines);
  const maxRadix = scope.gpu.software ? 32 : 16;
  const stages: Stage[] = [];
  let span = 1;
  for (const radix of radicesOf(length, maxRadix)) {
    const kernels = kernelsOf(registerShader, {
      label: 'fft',
      uses: [snippetOf(butterflies([radix]))],
      constants: { RADIX: radix, IS_FIRST_STAGE: span === 1 },
      bind: { roots, stage: { length, stride, count, linesPerThread, span, sign } },
      deferred: ['source', 'destination'],
      heavy: true,
    });
    const threads = (Math.ceil(count / linesPerThread) * length) / radix;
    stages.push({ ...kernels.stockhamStage(threads), bytes: COMPLEX_BYTES * length * count });
    span *= radix;
  }
  return stages;
}

/** The lines of one thread share their twiddle factors. A graphics card gains more from having many threads. */
function linesPerThreadOf(scope: Scope, { length, stride, count }: Lines): number {
  if (!scope.gpu.software) return 1;
  let lines = Math.max(1, Math.min(16, Math.ceil((count * length) / 2 ** 13)));
  while (stride !== 1 && stride % lines !== 0) lines--;
  return lines;
}

/**
 * With the chirp c_k = exp(-iπ k² / n), the DFT of x is c times the convolution of conj(c) with c x (Bluestein, 1970).
 * The convolution is found by FFTs of a longer, smooth length.
 */
function bluestein(scope: Scope, lines: Lines, { inverse, form }: LineOptions): Stage[] {
  const { length, stride, count } = lines;
  const paddedLength = nextSmooth(2 * length - 1);
  const sign = inverse ? -1 : 1;
  const chirp = rootsOfUnity(length, (k) => (sign * ((k * k) % (2 * length))) / (2 * length));
  const filter = new Float64Array(2 * paddedLength);
  for (let k = 0; k < length; k++) {
    const conjugate = [chirp[2 * k] / paddedLength, -chirp[2 * k + 1] / paddedLength];
    filter.set(conjugate, 2 * k);
    filter.set(conjugate, 2 * ((paddedLength - k) % paddedLength));
  }

  const kernels = kernelsOf(chirpShader, { label: 'fft', deferred: ['source', 'destination'] });
  const multiply = (table: Float64Array, sourceLength: number, destinationLength: number): Stage => {
    const factors = scope.buffer('chirp', Float32Array.from(table));
    const resize = { sourceLength, destinationLength, stride };
    const valueCount = destinationLength * count;
    return { ...kernels.multiplyLines(valueCount, { bind: { factors, resize } }), bytes: COMPLEX_BYTES * valueCount };
  };
  const paddedLines = { ...lines, length: paddedLength };
  return [
    multiply(chirp, length, paddedLength),
    ...transformLines(scope, paddedLines, { form }),
    multiply(transformTable(filter), paddedLength, paddedLength),
    ...transformLines(scope, paddedLines, { form, inverse: true }),
    multiply(chirp, paddedLength, length),
  ];
}
