/** Direct sums in f64, written from the definitions. They share no code with the transforms they check. */
import { product } from '../../../gpu/core/grid.ts';
import type { FftKind } from '../../../gpu/ops/fft/fft.ts';

/** Seeded numbers, uniform on [-1, 1). */
export function noise(count: number, seed = 1): Float32Array {
  let state = seed;
  return Float32Array.from({ length: count }, () => {
    state = (state + 0x9e3779b9) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    const again = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return (again ^ (again >>> 15)) / 2 ** 31;
  });
}

export function relativeError(measured: ArrayLike<number>, exact: ArrayLike<number>): number {
  if (measured.length !== exact.length) return Number.POSITIVE_INFINITY;
  let error = 0;
  let size = 0;
  for (let index = 0; index < exact.length; index++) {
    error += (measured[index] - exact[index]) ** 2;
    size += exact[index] ** 2;
  }
  return Math.sqrt(error / size);
}

export function largestError(measured: ArrayLike<number>, exact: (index: number) => number): number {
  let largest = 0;
  for (let index = 0; index < measured.length; index++) {
    largest = Math.max(largest, Math.abs(measured[index] - exact(index)));
  }
  return largest;
}

/** The entry of a transform's matrix that takes input `j` to output `k`. */
function entry(kind: FftKind, inverse: boolean, n: number, k: number, j: number): [number, number] {
  const [mode, sample] = inverse ? [j, k] : [k, j];
  if (kind === 'cosine') return [(inverse && mode === 0 ? 1 : 2) * Math.cos((Math.PI * mode * (sample + 0.5)) / n), 0];
  if (kind === 'sine') {
    return [(inverse && mode === n - 1 ? 1 : 2) * Math.sin((Math.PI * (mode + 1) * (sample + 0.5)) / n), 0];
  }
  const angle = ((inverse ? 2 : -2) * Math.PI * ((j * k) % n)) / n;
  return [Math.cos(angle), Math.sin(angle)];
}

/** Transforms complex `data` along every axis of `shape`. Any further data is a batch. */
export function directTransform(
  data: ArrayLike<number>,
  shape: readonly number[],
  kind: FftKind,
  inverse: boolean,
): Float64Array {
  return shape.reduce((values, n, axis) => {
    const stride = product(shape.slice(0, axis));
    const result = new Float64Array(values.length);
    for (let k = 0; k < n; k++) {
      for (let j = 0; j < n; j++) {
        const [re, im] = entry(kind, inverse, n, k, j);
        for (let block = 0; block < values.length / 2; block += n * stride) {
          for (let line = block; line < block + stride; line++) {
            const from = 2 * (line + j * stride);
            const to = 2 * (line + k * stride);
            result[to] += values[from] * re - values[from + 1] * im;
            result[to + 1] += values[from] * im + values[from + 1] * re;
          }
        }
      }
    }
    return result;
  }, Float64Array.from(data));
}

export function directNufft(
  type: 1 | 2,
  points: ArrayLike<number>,
  data: ArrayLike<number>,
  modes: readonly number[],
  sign: number,
): Float64Array {
  const count = points.length / modes.length;
  const result = new Float64Array(2 * (type === 1 ? product(modes) : count));
  for (let mode = 0; mode < product(modes); mode++) {
    const wave = modes.map((n, axis) => (Math.floor(mode / product(modes.slice(0, axis))) % n) - Math.floor(n / 2));
    for (let point = 0; point < count; point++) {
      let angle = 0;
      for (let axis = 0; axis < wave.length; axis++) angle += sign * wave[axis] * points[point * wave.length + axis];
      const from = 2 * (type === 1 ? point : mode);
      const to = 2 * (type === 1 ? mode : point);
      result[to] += data[from] * Math.cos(angle) - data[from + 1] * Math.sin(angle);
      result[to + 1] += data[from] * Math.sin(angle) + data[from + 1] * Math.cos(angle);
    }
  }
  return result;
}
