import chirpShader from '../../../shaders/ops/fft/chirp.wgsl';
import registerShader from '../../../shaders/ops/fft/register.wgsl';
import workgroupShader from '../../../shaders/ops/fft/workgroup.wgsl';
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
  /** Overrides the plan's choice. Lines too long for workgroup memory take the register form regardless. */
  readonly form?: FftForm;
}

/** Two copies of this many complex numbers fill the 16 KiB of workgroup memory that every device has. */
const WORKGROUP_VALUES = 1024;

/** The unnormalised complex DFT of every line, of any length. */
export function transformLines(scope: Scope, lines: Lines, options: LineOptions): Stage[] {
  if (!isSmooth(lines.length)) return bluestein(scope, lines, options);
  const { length, stride, count } = lines;
  const fits = length > 1 && length <= WORKGROUP_VALUES;
  // Strided lines are read in whole 32-byte sectors only if a workgroup holds four of them.
  const pays = !scope.gpu.software && length > 16 && (stride === 1 || 4 * length <= WORKGROUP_VALUES);
  const common = { label: 'fft', bytes: 8 * length * count };
  const roots = scope.buffer('table of roots', Float32Array.from(rootsOfUnity(length, (k) => k / length)));
  const sign = options.inverse ? -1 : 1;

  if (fits && (options.form ? options.form === 'workgroup' : pays)) {
    const radices = radicesOf(length, 8);
    const perGroup = Math.floor(WORKGROUP_VALUES / length);
    const constants = { LENGTH: length, LINES: perGroup, RADICES: radices, STAGES: radices.length, RADIX: radices[0] };
    const shaders = [workgroupShader, butterflies(radices)];
    const bind = { roots, transform: { stride, count, sign } };
    const over = Math.ceil(count / perGroup);
    return [{ ...common, kernel: 'transformInWorkgroup', shaders, constants, bind, over, lanes: 128 }];
  }

  // A graphics card wants the threads more than the shared twiddles.
  const most = scope.gpu.software ? Math.min(16, Math.ceil((count * length) / 2 ** 13)) : 1;
  const together =
    Array.from({ length: most }, (_, less) => most - less).find((lines) => stride === 1 || stride % lines === 0) ?? 1;
  let span = 1;
  return radicesOf(length, scope.gpu.software ? 32 : 16).map((radix) => {
    const constants = { RADIX: radix, FIRST: span === 1 };
    const shaders = [registerShader, butterflies([radix])];
    const bind = { roots, stage: { length, stride, count, together, span, sign } };
    span *= radix;
    return {
      ...common,
      kernel: 'stockhamStage',
      shaders,
      constants,
      bind,
      over: (Math.ceil(count / together) * length) / radix,
      heavy: true,
    };
  });
}

/** Bluestein (1970): with the chirp c_k = exp(-i pi k^2 / n), the DFT is c (conj(c) * (c x)), a convolution. */
function bluestein(scope: Scope, lines: Lines, { inverse, form }: LineOptions): Stage[] {
  const { length, stride, count } = lines;
  const padded = nextSmooth(2 * length - 1);
  const chirp = rootsOfUnity(length, (k) => ((inverse ? -1 : 1) * ((k * k) % (2 * length))) / (2 * length));
  const kernel = new Float64Array(2 * padded);
  for (let k = 0; k < length; k++) {
    const conjugate = [chirp[2 * k] / padded, -chirp[2 * k + 1] / padded];
    kernel.set(conjugate, 2 * k);
    kernel.set(conjugate, 2 * ((padded - k) % padded));
  }
  const multiply = (table: Float64Array, sourceLength: number, destinationLength: number): Stage => ({
    label: 'fft',
    kernel: 'multiplyLines',
    shaders: [chirpShader],
    bind: {
      factors: scope.buffer('chirp', Float32Array.from(table)),
      resize: { sourceLength, destinationLength, stride },
    },
    over: destinationLength * count,
    bytes: 8 * destinationLength * count,
  });
  const paddedLines = { ...lines, length: padded };
  return [
    multiply(chirp, length, padded),
    ...transformLines(scope, paddedLines, { form }),
    multiply(transformTable(kernel), padded, padded),
    ...transformLines(scope, paddedLines, { form, inverse: true }),
    multiply(chirp, padded, length),
  ];
}
