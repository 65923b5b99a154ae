/** These direct sums in f64 follow the definitions, and share no code with the transforms that they check. */
import { product } from '../../../gpu/core/grid.ts';
import type { FftKind } from '../../../gpu/ops/fft/fft.ts';

/** Gives the real and imaginary parts of the matrix entry that takes input j to output k in a transform of length n. */
function matrixEntry(kind: FftKind, inverse: boolean, n: number, k: number, j: number): [number, number] {
  const mode = inverse ? j : k;
  const sample = inverse ? k : j;
  if (kind === 'cosine') {
    const weight = inverse && mode === 0 ? 1 : 2;
    return [weight * Math.cos((Math.PI * mode * (sample + 0.5)) / n), 0];
  }
  if (kind === 'sine') {
    const weight = inverse && mode === n - 1 ? 1 : 2;
    return [weight * Math.sin((Math.PI * (mode + 1) * (sample + 0.5)) / n), 0];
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
  let values = Float64Array.from(data);
  for (const [axis, length] of shape.entries()) {
    const stride = product(shape.slice(0, axis));
    const result = new Float64Array(values.length);
    for (let output = 0; output < length; output++) {
      for (let input = 0; input < length; input++) {
        const [real, imaginary] = matrixEntry(kind, inverse, length, output, input);
        for (let block = 0; block < values.length / 2; block += length * stride) {
          for (let line = block; line < block + stride; line++) {
            const from = 2 * (line + input * stride);
            const to = 2 * (line + output * stride);
            result[to] += values[from] * real - values[from + 1] * imaginary;
            result[to + 1] += values[from] * imaginary + values[from + 1] * real;
          }
        }
      }
    }
    values = result;
  }
  return values;
}

/** Sums data times exp(i sign k.x), over the points x for type 1 and over the modes k for type 2. */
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

/** Sums the strengths times exp(-i s.x) over the points x, at each frequency s. */
export function directNufft3(
  points: ArrayLike<number>,
  strengths: ArrayLike<number>,
  frequencies: ArrayLike<number>,
  dimensions: number,
): Float64Array {
  const result = new Float64Array((2 * frequencies.length) / dimensions);
  for (let frequency = 0; frequency < result.length / 2; frequency++) {
    for (let point = 0; point < strengths.length / 2; point++) {
      let angle = 0;
      for (let axis = 0; axis < dimensions; axis++) {
        angle -= points[point * dimensions + axis] * frequencies[frequency * dimensions + axis];
      }
      const real = strengths[2 * point];
      const imaginary = strengths[2 * point + 1];
      result[2 * frequency] += real * Math.cos(angle) - imaginary * Math.sin(angle);
      result[2 * frequency + 1] += real * Math.sin(angle) + imaginary * Math.cos(angle);
    }
  }
  return result;
}
