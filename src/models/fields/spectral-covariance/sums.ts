import { kernelsOf } from '../../../../gpu/core/bind.ts';
import type { Gpu } from '../../../../gpu/core/device.ts';
import { withScope } from '../../../../gpu/core/scope.ts';
import besselShader from '../../../../shaders/models/fields/spectral-covariance/bessel.wgsl';
import { nufft3 } from '../../../transforms/nufft.ts';
import { besselJ0 } from '../../shared/special.ts';

/** A quadrature rule. Its nodes are frequencies, and each channel has weights that include its integrand. */
export interface Rule {
  readonly nodes: readonly number[];
  readonly weights: readonly (readonly number[])[];
}

export interface Summer {
  /** For each channel and each distance r, this sums the weights times cos(2πwr), or in the plane J0(2πwr). */
  sum(rule: Rule, distances: Float64Array): Promise<ArrayLike<number>[]>;
  /** Two sums that differ by less than this fraction of the absolute sum of the weights differ only by rounding. */
  readonly roundingError: number;
}

/** Sums directly, in f64. */
export function cpuSummer(dimensions: number): Summer {
  const wave = dimensions === 2 ? besselJ0 : Math.cos;
  return {
    roundingError: 1e-13,
    async sum({ nodes, weights }, distances) {
      const sums = weights.map(() => new Float64Array(distances.length));
      const waves = new Float64Array(nodes.length);
      for (const [index, distance] of distances.entries()) {
        for (let node = 0; node < nodes.length; node++) waves[node] = wave(2 * Math.PI * nodes[node] * distance);
        for (const [channel, channelWeights] of weights.entries()) {
          let total = 0;
          for (let node = 0; node < nodes.length; node++) total += channelWeights[node] * waves[node];
          sums[channel][index] = total;
        }
      }
      return sums;
    },
  };
}

/** Sums in f32. Each channel's weights are scaled to at most 1 first, so that they are within its range. */
export function gpuSummer(gpu: Gpu, dimensions: number): Summer {
  const sumChannel = dimensions === 2 ? besselSums : cosineSums;
  return {
    roundingError: 1e-5,
    sum: ({ nodes, weights }, distances) =>
      Promise.all(
        weights.map(async (channelWeights) => {
          const unit = Math.max(...channelWeights.map(Math.abs)) || 1;
          const normalised = channelWeights.map((weight) => weight / unit);
          return Float64Array.from(await sumChannel(gpu, nodes, normalised, distances), (sum) => sum * unit);
        }),
      ),
  };
}

/** The sums over cosines are the real part of a NUFFT of type 3. */
async function cosineSums(
  gpu: Gpu,
  nodes: readonly number[],
  weights: readonly number[],
  distances: Float64Array,
): Promise<Float32Array> {
  const strengths = weights.flatMap((weight) => [weight, 0]);
  const targets = distances.map((distance) => 2 * Math.PI * distance);
  const transform = await nufft3(gpu, nodes, strengths, targets, { tolerance: 1e-6 });
  return transform.filter((_, index) => index % 2 === 0);
}

/** The sums over Bessel functions are taken directly, with lengths in units of the largest distance. */
function besselSums(
  gpu: Gpu,
  nodes: readonly number[],
  weights: readonly number[],
  distances: Float64Array,
): Promise<Float32Array> {
  const unit = distances[distances.length - 1];
  const packedNodes = Float32Array.from(nodes.flatMap((frequency, node) => [frequency * unit, weights[node]]));
  const scaledDistances = Float32Array.from(distances, (distance) => distance / unit);
  return withScope(gpu, async (scope) => {
    const sums = scope.buffer('sums', 4 * distances.length);
    const kernels = kernelsOf(besselShader, {
      label: 'Bessel sums',
      heavy: true,
      bind: {
        sums,
        rule: { nodeCount: nodes.length },
        nodes: scope.buffer('rule', packedNodes),
        distances: scope.buffer('distances', scaledDistances),
      },
    });
    await scope.run([kernels.sumAtDistance(distances.length)]);
    return sums.readFloats(distances.length);
  });
}
